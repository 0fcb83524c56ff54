import { MAIL_PROBLEMS } from '@passledger/domain';
import type { Logger } from 'pino';
import { Counter, type Registry } from 'prom-client';
import { errorCodeOf, type Mail, type Receipt, type Transport } from './transport';

/** All mail is sent through this, so that every attempt is counted and every failure logged. */
export class Mailer {
  private readonly attempts: Counter;

  constructor(
    readonly transport: Transport,
    private readonly from: string,
    private readonly logger: Logger,
    registry: Registry,
  ) {
    this.attempts = new Counter({
      name: 'passledger_mail_attempts_total',
      help: 'Attempts to send a mail: sent, deferred or refused, with the problem and its code.',
      labelNames: ['outcome', 'problem', 'code'],
      registers: [registry],
    });
    // Prometheus sees no increase in a series that first appears at 1.
    this.attempts.inc({ outcome: 'sent', problem: '', code: '' }, 0);
    for (const outcome of ['deferred', 'refused']) {
      for (const problem of MAIL_PROBLEMS) this.attempts.inc({ outcome, problem, code: '' }, 0);
    }
  }

  /** Never rejects: a failure is reported in the receipt. */
  async send(
    { sender, ...mail }: Omit<Mail, 'from'> & { readonly sender: string },
    signal: AbortSignal,
  ): Promise<Receipt> {
    const receipt = await this.transport
      .send({ ...mail, from: { name: sender, address: this.from } }, signal)
      .catch((error: unknown): Receipt => {
        const code = errorCodeOf((error as { code?: unknown }).code);
        const failure = { problem: 'not-written', affects: 'all-mail', ...code } as const;
        return { attempt: { outcome: 'deferred', failure } };
      });

    const { attempt } = receipt;
    const failure = attempt.outcome === 'sent' ? undefined : attempt.failure;
    const code = failure?.replyCode?.slice(0, 3) ?? failure?.errorCode ?? '';
    this.attempts.inc({ outcome: attempt.outcome, problem: failure?.problem ?? '', code });
    if (failure) {
      const line =
        attempt.outcome === 'refused' ? 'Mail was refused' : 'Mail cannot be sent, and waits';
      this.logger.warn({ ...failure, mail: mail.id }, line);
    }
    return receipt;
  }
}

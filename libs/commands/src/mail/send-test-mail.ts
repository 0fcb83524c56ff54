import { randomUUID } from 'node:crypto';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  after,
  explainFailure,
  HOUR,
  passed,
  type Instant,
  type MailAttempt,
  type MailFailure,
  type MailTransport,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { Mailer } from '@passledger/mail';

const MAX_AN_HOUR = 30;
/** This is shorter than for real mail, because a request is waiting. */
const TIMEOUT_MS = 20_000;

export interface TestMailResult {
  /** What would have become of a real mail. A test is never tried again. */
  readonly outcome: MailAttempt['outcome'];
  readonly transport: MailTransport;
  readonly failure: MailFailure | null;
  readonly why: string | null;
  /** The text of the mail server's reply. */
  readonly serverReply: string | null;
}

/** Sends a mail at once from this instance, bypassing the outbox. Nothing is stored. */
@SentBy('admin')
export class SendTestMail extends PassledgerCommand<{ to: string }, TestMailResult> {}

@CommandHandler(SendTestMail)
export class SendTestMailHandler implements ICommandHandler<SendTestMail> {
  /** When each recent test stops counting towards the hourly limit. */
  private recent: Instant[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly mailer: Mailer,
  ) {}

  async execute({ context, input: { to } }: SendTestMail): Promise<TestMailResult> {
    const now = this.ledger.clock.now();
    this.count(now);
    const sender = (await this.ledger.policies.inForce()).policy.organisationName;
    const { attempt, serverReply } = await this.mailer.send(
      {
        id: `${now.replace(/\W/g, '')}.${randomUUID()}.test`,
        sender,
        to,
        subject: 'A test of the password service',
        text: `${context.actor.name} sent this to see whether mail arrives. There is nothing to do.\n`,
      },
      AbortSignal.timeout(TIMEOUT_MS),
    );
    const failure = attempt.outcome === 'sent' ? null : attempt.failure;
    return {
      outcome: attempt.outcome,
      transport: this.mailer.transport.kind,
      failure,
      why: failure && explainFailure(failure),
      serverReply: serverReply?.slice(0, 2000) ?? null,
    };
  }

  private count(now: Instant): void {
    this.recent = this.recent.filter((until) => !passed(until, now));
    if (this.recent.length >= MAX_AN_HOUR) {
      throw new Refused({
        code: 'rate-limited',
        detail: `At most ${MAX_AN_HOUR} test mails can be sent in an hour.`,
        retryAfterSeconds: Math.ceil((Date.parse(this.recent[0] ?? now) - Date.parse(now)) / 1000),
      });
    }
    this.recent.push(after(now, HOUR));
  }
}

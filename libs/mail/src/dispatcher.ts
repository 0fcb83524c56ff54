import {
  deliveries,
  letterId,
  lettersFor,
  parseStream,
  record,
  type LogEvent,
  type MailEvent,
} from '@passledger/domain';
import { isAuthentic, Lease, Ledger, rereading, serviceContext } from '@passledger/ledger';
import {
  hasWaitingLetters,
  Projector,
  waitingLetters,
  type WaitingLetter,
} from '@passledger/projections';
import { StoreUnavailableError } from '@passledger/storage';
import { Composer } from './composer';
import type { Delivery, Mail, Transport } from './transport';

interface Retry {
  readonly failures: number;
  /** Real time, in milliseconds. */
  readonly at: number;
}

function nextRetry(last: Retry | undefined, maxSeconds: number): Retry {
  const failures = (last?.failures ?? 0) + 1;
  return { failures, at: Date.now() + 1000 * Math.min(2 ** (failures - 1), maxSeconds) };
}

/** Sends the outbox in order, at least once, and records each copy in the log. */
export class Dispatcher {
  private outage: Retry | undefined;
  /** The letter that met the outage. It may be the cause, so the next pass starts behind it. */
  private resumeAfter = 0;
  private readonly retries = new Map<string, Retry>();
  /** Copies that have gone out and are not yet in the log, so that an outage repeats none. */
  private readonly unrecorded = new Map<string, Delivery>();

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly composer: Composer,
    private readonly transport: Transport,
    private readonly lease: Lease,
    private readonly from: string,
  ) {}

  /** One pass over what is waiting. Resolves to true if something is left for a later one. */
  async run(signal?: AbortSignal): Promise<boolean> {
    if (this.isWaitingOut()) return true;
    let left = false;
    for (let sequence = this.resumeAfter; ;) {
      const letters = await this.projector.read((tables) => waitingLetters(tables, sequence));
      if (letters.length === 0) {
        if (this.resumeAfter === 0) return left;
        this.resumeAfter = 0;
        return this.run(signal);
      }
      for (const letter of letters) {
        if (signal?.aborted || !(await this.lease.hold())) return true;
        sequence = letter.sequence;
        if (await this.attempt(letter)) continue;
        left = true;
        if (this.isWaitingOut()) {
          this.resumeAfter = sequence;
          return true;
        }
      }
    }
  }

  private isWaitingOut(): boolean {
    return this.outage !== undefined && this.outage.at > Date.now();
  }

  /** A letter that fails waits on its own, so that it holds up no other. */
  private async attempt(letter: WaitingLetter): Promise<boolean> {
    const id = letterId(letter);
    const retry = this.retries.get(id);
    if (retry && retry.at > Date.now()) return false;
    try {
      if (await rereading(() => this.deliver(letter))) {
        this.retries.delete(id);
        return true;
      }
    } catch (err) {
      if (err instanceof StoreUnavailableError) throw err;
      this.ledger.logger.error({ err, letter: id }, 'A letter could not be written');
    }
    if (!this.isWaitingOut()) this.retries.set(id, nextRetry(retry, 900));
    return false;
  }

  private async deliver(waiting: WaitingLetter): Promise<boolean> {
    const { causeId, kind, accountName } = waiting;
    const letter = { causeId, kind, accountName };
    const cause = await this.causeOf(waiting);
    const { state: done } = await this.ledger.load(deliveries, letterId(letter));
    if (done.dropped) return true;

    const composed = await this.composer.compose(letter, cause);
    if (typeof composed === 'string') {
      await this.note({ type: 'MailDropped', data: { ...letter, reason: composed } }, cause);
      return true;
    }

    const { addresses, sender, subject, text } = composed;
    let settled = true;
    for (const [copy, to] of addresses.entries()) {
      if (done.copies.includes(copy)) continue;
      if (!(await this.lease.hold())) return false;
      const id = [
        cause.occurredAt.replace(/\W/g, ''),
        letterId(letter).replace(/@/g, '='),
        copy,
      ].join('.');
      const mail = {
        id,
        from: { name: sender, address: this.from },
        to,
        subject,
        text,
      };
      const delivery = this.unrecorded.get(id) ?? (await this.send(mail));
      if (!delivery) return false;
      if (delivery === 'deferred') {
        settled = false;
      } else {
        const data = { ...letter, copy, copies: addresses.length };
        this.unrecorded.set(id, delivery);
        await this.note(
          delivery === 'sent'
            ? { type: 'MailSent', data: { ...data, transport: this.transport.kind } }
            : { type: 'MailRefused', data },
          cause,
        );
        this.unrecorded.delete(id);
      }
    }
    if (settled && cause.type === 'ContactChanged') await this.release(cause);
    return settled;
  }

  /** From the log, so that nobody can make mail by editing the projection. */
  private async causeOf(letter: WaitingLetter): Promise<LogEvent> {
    const [event] = await this.ledger.log.readStream(letter.stream, letter.revision, 1);
    const cause = event as LogEvent | undefined;
    if (
      cause &&
      isAuthentic(cause, this.ledger.keyring) &&
      lettersFor(cause).some((each) => letterId(each) === letterId(letter))
    ) {
      return cause;
    }
    throw new Error('The log does not call for this letter.');
  }

  private async send(mail: Mail): Promise<Delivery | undefined> {
    try {
      const delivery = await this.transport.send(mail);
      this.outage = undefined;
      return delivery;
    } catch (err) {
      this.outage = nextRetry(this.outage, 30);
      this.ledger.logger.warn({ err }, 'Mail cannot be sent, and waits');
      return undefined;
    }
  }

  private note(event: MailEvent, { correlationId }: LogEvent): Promise<undefined> {
    return this.ledger.run(
      deliveries,
      letterId(event.data),
      { ...serviceContext(), correlationId },
      {
        decide: ({ copies, dropped }) =>
          dropped || ('copy' in event.data && copies.includes(event.data.copy))
            ? record()
            : record(event),
      },
    );
  }

  /** The former addresses have had their last mail. If more is waiting, the sweep sees to them. */
  private async release(cause: LogEvent & { type: 'ContactChanged' }): Promise<void> {
    const { id } = parseStream(cause.stream);
    if (await this.projector.read((tables) => hasWaitingLetters(tables, id))) return;
    await this.ledger.secrets.destroy([cause.data.formerContactId]);
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { Hasher, type Share } from '@passledger/crypto';
import { after, DAY, passed } from '@passledger/domain';
import {
  HTTP_SETTINGS,
  IdempotencyStore,
  Problem,
  type HttpSettings,
  type IdempotencyRecord,
  type Outcome,
  type RecordKey,
  type ReplyKey,
} from '@passledger/http';
import { KeyedMutex, Ledger, Refused, type Intent } from '@passledger/ledger';

interface KeyedRequest extends ReplyKey {
  readonly request: string;
  readonly share: Share;
  readonly run: (beforeAppend: (intent: Intent) => Promise<void>) => Promise<unknown>;
  readonly worthKeeping: (outcome: Outcome) => boolean;
}

const KEPT_FOR = DAY;
/** An append that has not reached the log after this many milliseconds never will. */
const INTENT_SETTLES_IN = 30_000;
const SHOWN_ONCE = ['key', 'password', 'secret', 'token'];

/** Another instance wrote the key's record first. */
class OvertakenError extends Error {}

/** The first outcome of each idempotency key, shared by all instances and safe across a crash. */
@Injectable()
export class IdempotencyService {
  private readonly mutex = new KeyedMutex();
  private readonly records: IdempotencyStore;

  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
    @Inject(HTTP_SETTINGS) private readonly settings: HttpSettings,
  ) {
    this.records = new IdempotencyStore(ledger);
  }

  once(keyed: KeyedRequest): Promise<unknown> {
    const recordKey = this.records.keyOf(keyed);
    return this.mutex.take(recordKey.id, async () => {
      for (let waits = 0; waits < 40; waits++) {
        const outcome = await this.attempt(recordKey, keyed);
        if (outcome && 'problem' in outcome) throw new Problem(outcome.problem);
        if (outcome) return outcome.reply;
        await sleep(50);
      }
      const detail = 'The first request with this Idempotency-Key has not finished.';
      throw new Problem({ code: 'request-in-progress', detail, retryAfterSeconds: 2 });
    });
  }

  /** Resolves to undefined while another request with the same key is still running. */
  private async attempt(
    recordKey: RecordKey,
    { request: text, share, run, worthKeeping }: KeyedRequest,
  ): Promise<Outcome | undefined> {
    const now = this.ledger.clock.now();
    let record = await this.records.find(recordKey);
    if (record) {
      const { fingerprint, intent, outcome, writtenAt } = record;
      if (!(await this.matches(fingerprint, text, share))) {
        const detail = 'This Idempotency-Key was used for a different request.';
        throw new Problem({ code: 'idempotency-key-reused', detail });
      }
      if (outcome) return outcome;
      if (intent) {
        const event = await this.ledger.events.headerAt(intent.stream, intent.revision);
        if (event?.id === intent.eventId) return { reply: intent.reply };
        // With SQLite there is no other instance, so a missing event will never arrive.
        const isSettled =
          !this.settings.storeUrl || passed(after(writtenAt, INTENT_SETTLES_IN), now);
        if (!event && !isSettled) return undefined;
      }
    }

    const store = async (
      progress: Pick<IdempotencyRecord, 'intent' | 'outcome'>,
    ): Promise<void> => {
      const next = {
        fingerprint: record?.fingerprint ?? (await this.fingerprintOf(text, share)),
        ...progress,
        writtenAt: this.ledger.clock.now(),
        discardAt: after(now, KEPT_FOR),
      };
      if (!(await this.records.replace(recordKey, record, next))) throw new OvertakenError();
      record = next;
    };
    try {
      let intended = false;
      const outcome = await outcomeOf(
        run(async (intent) => {
          await store({ intent });
          intended = true;
        }),
      );
      if (!worthKeeping(outcome)) return outcome;
      await store({
        outcome: 'reply' in outcome ? { reply: withoutSecrets(outcome.reply) } : outcome,
      }).catch((error: unknown) => {
        // A failure to store the outcome must not hide it. Only retry if another instance took the
        // key before this request had appended anything.
        if (error instanceof OvertakenError && !('reply' in outcome && intended)) throw error;
      });
      return outcome;
    } catch (error) {
      if (error instanceof OvertakenError) return undefined;
      throw error;
    }
  }

  /** A request with a secret gets a slow hash, so its record is no shortcut to guessing it. */
  private fingerprintOf(text: string, share: Share): Promise<string> {
    const digest = this.ledger.keyring.idFor('request', text);
    return /"\w*([Pp]assword|answer|[Hh]ash|Hashes)":/.test(text)
      ? this.hasher.hash(digest, share)
      : Promise.resolve(digest);
  }

  private async matches(fingerprint: string, text: string, share: Share): Promise<boolean> {
    const digest = this.ledger.keyring.idFor('request', text);
    return fingerprint.startsWith('$')
      ? this.hasher.verify(fingerprint, digest, share)
      : fingerprint === digest;
  }
}

/** A refusal is stored as an outcome. Other errors are thrown, so that a repeat runs afresh. */
async function outcomeOf(running: Promise<unknown>): Promise<Outcome> {
  try {
    return { reply: await running };
  } catch (error) {
    if (error instanceof Refused) return { problem: error.refusal };
    throw error;
  }
}

function withoutSecrets(reply: unknown): unknown {
  if (typeof reply !== 'object' || reply === null) return reply;
  return Object.fromEntries(Object.entries(reply).filter(([field]) => !SHOWN_ONCE.includes(field)));
}

import { passed, type Actor, type Instant } from '@passledger/domain';
import { KeyedMutex, type Intent, type Ledger } from '@passledger/ledger';
import type { ProblemDetails } from './problem';

export type Outcome = { readonly reply: unknown } | { readonly problem: ProblemDetails };

export interface IdempotencyRecord {
  readonly fingerprint: string;
  /** This is written before the append. If the log has its event, its reply is the outcome. */
  readonly intent?: Intent;
  readonly outcome?: Outcome;
  readonly writtenAt: Instant;
  readonly discardAt: Instant;
}

export interface ReplyKey {
  readonly owner: string;
  readonly key: string;
  readonly actor: Actor;
}

export interface RecordKey {
  readonly id: string;
  readonly bucketId: string;
  readonly capacity: number;
  /** Both buckets are searched, as a person's roles can change between a request and its repeat. */
  readonly searched: readonly string[];
}

/** Records by id, the oldest first. */
type Bucket = readonly (readonly [string, IdempotencyRecord])[];

const RECORDS_PER_PERSON = 100;
/** Makes 65,536 buckets, so that a million keys a day put about fifteen in each. */
const BUCKET_DIGITS = 4;

/**
 * On EventStoreDB each vault id is a stream for good, so records share a bounded number of entries:
 * one for each person without a role, and a fixed set for everyone else.
 */
export class IdempotencyStore {
  private readonly mutex = new KeyedMutex();

  constructor(private readonly ledger: Ledger) {}

  keyOf({ owner, key, actor }: ReplyKey): RecordKey {
    const { keyring } = this.ledger;
    const id = keyring.idFor('reply', `${owner} ${key}`);
    const shared = `at-${id.slice(0, BUCKET_DIGITS)}`;
    const recordKey = { id, bucketId: shared, capacity: Infinity, searched: [shared] };
    if (actor.kind !== 'person') return recordKey;
    const personal = `of-${keyring.idFor('replies', owner)}`;
    const searched = [shared, personal];
    // Anyone with an account can sign in, so people without a staff role get a limited bucket.
    return actor.roles?.length
      ? { ...recordKey, searched }
      : { id, bucketId: personal, capacity: RECORDS_PER_PERSON, searched };
  }

  async find({ id, searched }: RecordKey): Promise<IdempotencyRecord | undefined> {
    const { vault, clock } = this.ledger;
    // Earlier releases gave each record an entry of its own.
    const [own, ...buckets] = await Promise.all([
      vault.get<IdempotencyRecord>('replies', id),
      ...searched.map((bucketId) => vault.get<Bucket>('replies', bucketId)),
    ]);
    const record = this.liveIn(buckets.flatMap((bucket) => bucket?.value ?? [])).get(id);
    if (record || !own?.discardAt || passed(own.discardAt, clock.now())) return record;
    return { ...own.value, writtenAt: own.writtenAt, discardAt: own.discardAt };
  }

  /** Returns false if another instance has written the key's record since it was `seen`. */
  replace(
    recordKey: RecordKey,
    seen: IdempotencyRecord | undefined,
    record: IdempotencyRecord,
  ): Promise<boolean> {
    const { vault } = this.ledger;
    const { id, bucketId, capacity } = recordKey;
    return this.mutex.take(bucketId, () =>
      vault.update<Bucket>('replies', bucketId, (entry) => {
        const records = this.liveIn(entry?.value);
        const present = records.get(id);
        if (present && JSON.stringify(present) !== JSON.stringify(seen)) return undefined;
        records.delete(id);
        const value = [...records.set(id, record)].slice(-capacity);
        const discardAt = value
          .map(([, each]) => each.discardAt)
          .reduce((latest, each) => (each > latest ? each : latest));
        return { owner: 'installation', value, discardAt };
      }),
    );
  }

  private liveIn(bucket: Bucket = []): Map<string, IdempotencyRecord> {
    const now = this.ledger.clock.now();
    return new Map(bucket.filter(([, { discardAt }]) => !passed(discardAt, now)));
  }
}

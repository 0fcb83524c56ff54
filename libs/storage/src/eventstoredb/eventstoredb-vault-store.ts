import {
  ANY,
  BACKWARDS,
  END,
  jsonEvent,
  NO_STREAM,
  type Position,
  type RecordedEvent,
} from '@eventstore/db-client';
import type { Shelf, StoredEntry, VaultEntry, VaultStore } from '../vault-store';
import { LAST_EVENT, type Connection } from './connection';
import { follow } from './follow';
import { fromCursor, isAfter, toCursor } from './positions';

const WRITTEN = 'VaultEntryWritten';
/**
 * An entry ends with this empty event. A soft deletion would keep its last value, and a hard one
 * would make the id unusable.
 */
const DESTROYED = 'VaultEntryDestroyed';
const PARALLEL = 32;

/** Each entry is a stream. Its last event is the entry, and a scavenge removes the others. */
export class EventStoreDbVaultStore implements VaultStore {
  constructor(
    private readonly connection: Connection,
    private readonly prefix: string,
  ) {}

  async get(shelf: Shelf, id: string): Promise<StoredEntry | undefined> {
    const last = await this.lastOf(this.streamOf(shelf, id));
    return last && last.type !== DESTROYED ? toEntry(id, last) : undefined;
  }

  async put(
    shelf: Shelf,
    { id, owner, sealed }: VaultEntry,
    expected: number | 'new',
  ): Promise<number | 'conflict'> {
    const stream = this.streamOf(shelf, id);
    const data = { owner, sealed: sealed.toString('base64') };
    if (expected !== 'new') return this.replace(stream, BigInt(expected), WRITTEN, data);

    const event = jsonEvent({ type: WRITTEN, data });
    const version = await this.connection.append(stream, [event], NO_STREAM);
    if (version !== 'conflict') return version;
    const last = await this.lastOf(stream);
    return last?.type === DESTROYED ? this.replace(stream, last.revision, WRITTEN, data) : version;
  }

  async destroy(shelf: Shelf, ids: readonly string[], expected?: number): Promise<void> {
    for (const some of inGroups(ids)) {
      await Promise.all(some.map((id) => this.destroyOne(this.streamOf(shelf, id), expected)));
    }
  }

  /** `$all` shows which entries there have been; each one's own stream shows what is left. */
  async *list(shelf: Shelf, since?: string): AsyncIterable<StoredEntry> {
    const prefix = this.streamOf(shelf, '');
    // Stopping here keeps a caller that rewrites each entry from meeting it again without end.
    const end = await this.end();

    const writes = follow(this.connection, [prefix], fromCursor(since));
    for await (const { events, reached, caughtUp } of writes) {
      const latest = new Map(
        events
          .filter(({ position }) => !isAfter(position, end))
          .map((seen) => [seen.streamId, seen]),
      );
      for (const some of inGroups([...latest.values()].filter(({ type }) => type !== DESTROYED))) {
        const lasts = await Promise.all(some.map(({ streamId }) => this.lastOf(streamId)));
        for (const [index, last] of lasts.entries()) {
          if (!last || last.type === DESTROYED) continue;
          const comesLater =
            last.revision !== some[index]?.revision && !isAfter(last.position, end);
          if (!comesLater) yield toEntry(last.streamId.slice(prefix.length), last);
        }
      }
      if (caughtUp || !isAfter(end, reached)) return;
    }
  }

  async mark(): Promise<string | undefined> {
    const end = await this.end();
    return end && toCursor(end);
  }

  private async end(): Promise<Position | undefined> {
    return (await this.connection.readAll(LAST_EVENT))[0]?.position;
  }

  private async destroyOne(stream: string, expected?: number): Promise<void> {
    for (;;) {
      const last = await this.lastOf(stream);
      if (!last || last.type === DESTROYED) return;
      if (expected !== undefined && last.revision !== BigInt(expected)) return;
      if ((await this.replace(stream, last.revision, DESTROYED, {})) !== 'conflict') return;
    }
  }

  private async replace(
    stream: string,
    revision: bigint,
    type: string,
    data: Record<string, string>,
  ): Promise<number | 'conflict'> {
    // `$maxCount` is set before the second event, so that no crash can leave an old value for good.
    if (revision === 0n) {
      const limit = jsonEvent({ type: '$metadata', data: { $maxCount: 1 } });
      await this.connection.append(`$$${stream}`, [limit], ANY);
    }
    return this.connection.append(stream, [jsonEvent({ type, data })], revision);
  }

  private async lastOf(stream: string): Promise<RecordedEvent | undefined> {
    const options = { direction: BACKWARDS, fromRevision: END, maxCount: 1 } as const;
    const events = await this.connection.readStream(stream, options);
    return events === 'tombstoned' ? undefined : events[0];
  }

  private streamOf(shelf: Shelf, id: string): string {
    return `${this.prefix}${shelf}-${id}`;
  }
}

/** A malformed event becomes an entry that fails to decrypt, like any other forgery. */
function toEntry(id: string, { data, revision }: RecordedEvent): StoredEntry {
  const { owner, sealed } = Object(data) as Record<string, unknown>;
  return {
    id,
    owner: typeof owner === 'string' ? owner : '',
    version: Number(revision),
    sealed: Buffer.from(typeof sealed === 'string' ? sealed : '', 'base64'),
  };
}

function* inGroups<T>(items: readonly T[]): Iterable<T[]> {
  for (let start = 0; start < items.length; start += PARALLEL) {
    yield items.slice(start, start + PARALLEL);
  }
}

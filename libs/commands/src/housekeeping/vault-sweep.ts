import { Injectable } from '@nestjs/common';
import { after, HOUR, MINUTE, passed, type Instant } from '@passledger/domain';
import {
  DamagedStreamError,
  Ledger,
  ignoring,
  UnreadableEntryError,
  type Consumer,
  type OpenedEntry,
  type RunContext,
  type StoredSecret,
} from '@passledger/ledger';
import { Projector } from '@passledger/projections';
import {
  SecretRetention,
  ownsSecrets,
  type Retention,
  type SecretHistory,
} from './secret-retention';

/** Younger entries are kept, because a command writes its entry before it appends its event. */
const GRACE = HOUR;
/** The most ids that any one of the sweep's collections holds in memory. */
const MAX_IDS = 100_000;

const SWEPT = ['sessions', 'replies', 'secrets'] as const;
type Swept = (typeof SWEPT)[number];

/** Where a sweep began in the vault and the log, and the entries that the next must check again. */
interface Bookmark {
  readonly at: Instant;
  readonly vault: string | undefined;
  readonly log: string | undefined;
  readonly later: Record<Swept, Set<string>>;
}

/**
 * Destroys vault entries that have expired, or that a crash left behind. The first sweep checks
 * them all. Later ones check those that are new, belong to a changed stream, or may have expired.
 */
@Injectable()
export class VaultSweep implements Consumer {
  readonly name = 'vault sweep';
  readonly everyMs = 6 * HOUR;
  readonly firstAfterMs = 10 * MINUTE;
  private bookmark: Bookmark | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  async run({ pause }: RunContext): Promise<void> {
    const next: Bookmark = {
      at: this.ledger.clock.now(),
      vault: await this.ledger.vault.mark(),
      log: await this.projector.cursorAtEnd(),
      later: { sessions: new Set(), replies: new Set(), secrets: new Set() },
    };
    const retention = new SecretRetention(this.ledger, this.projector);
    await new Pass(this.ledger, retention, this.bookmark, next, pause).run();
    // If `later` overflowed we keep the old bookmark, so that the next sweep finds the rest again.
    if (SWEPT.every((shelf) => next.later[shelf].size < MAX_IDS)) this.bookmark = next;
  }
}

class Pass {
  /** Notes by stream, so that a stream is replayed once for all of them. */
  private readonly notes = new Map<string, Set<string>>();
  private noted = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly retention: SecretRetention,
    private readonly last: Bookmark | undefined,
    private readonly next: Bookmark,
    private readonly pause: () => Promise<void>,
  ) {}

  async run(): Promise<void> {
    for (const shelf of ['sessions', 'replies'] as const) {
      for await (const { id, discardAt, version } of this.entriesOf(shelf)) {
        // Ids are reused, so the version guards an entry that was rewritten after we listed it.
        if (passed(discardAt ?? null, this.next.at)) {
          await this.ledger.vault.destroy(shelf, [id], version);
        } else if (discardAt) this.checkNextTime(shelf, id);
      }
    }
    for await (const entry of this.entriesOf<StoredSecret>('secrets')) {
      if (entry.value.kind !== 'note' || !this.isPastGrace(entry)) await this.judge(entry);
      else await this.note(entry);
    }
    if (this.last) await this.reviewChanged(this.last.log);
    await this.reviewNoted();
  }

  /** What has been written since the last sweep, and what that one left for later. */
  private async *entriesOf<T>(shelf: Swept): AsyncIterable<OpenedEntry<T>> {
    const { last } = this;
    const { vault } = this.ledger;
    const later = new Set(last?.later[shelf]);
    for await (const entry of vault.list<T>(shelf, last?.vault)) {
      await this.pause();
      // A store that cannot list from a bookmark lists everything, so we skip old entries by date.
      const wasJudged = last && !last.vault && passed(after(entry.writtenAt, GRACE), last.at);
      if (later.delete(entry.id) || !wasJudged) yield entry;
    }
    for (const id of later) yield* this.find<T>(shelf, id);
  }

  private async *find<T>(shelf: Swept, id: string): AsyncIterable<OpenedEntry<T>> {
    await this.pause();
    const entry = await this.ledger.vault.get<T>(shelf, id).catch(ignoring(UnreadableEntryError));
    if (entry) yield entry;
  }

  private async judge(entry: OpenedEntry<StoredSecret>): Promise<void> {
    const retention =
      this.isPastGrace(entry) &&
      (await this.retention.of(entry).catch(ignoring(DamagedStreamError)));
    await this.settle(entry.id, retention || 'for-now');
  }

  private async note({ id, owner }: OpenedEntry<StoredSecret>): Promise<void> {
    this.notes.set(owner, (this.notes.get(owner) ?? new Set<string>()).add(id));
    if (++this.noted % MAX_IDS === 0) await this.reviewNoted();
  }

  private async reviewNoted(): Promise<void> {
    for (const stream of this.notes.keys()) await this.review(stream);
  }

  /** Finds entries that an event made obsolete, but that a crash kept from being destroyed. */
  private async reviewChanged(cursor: string | undefined): Promise<void> {
    const reviewed = new Set<string>();
    for await (const { events } of this.ledger.events.pages(cursor)) {
      for (const { stream } of events) {
        if (!ownsSecrets(stream) || reviewed.has(stream)) continue;
        if (reviewed.size === MAX_IDS) reviewed.clear();
        reviewed.add(stream);
        const history = await this.review(stream);
        for (const id of history?.dropped ?? []) {
          for await (const entry of this.find<StoredSecret>('secrets', id)) {
            if (entry.owner !== stream) continue;
            if (entry.value.kind !== 'note') await this.judge(entry);
            else if (!history?.keepsNote(id)) await this.settle(id, 'none');
          }
        }
      }
    }
  }

  /** Keeps or destroys the stream's notes. A damaged stream may be restored, so it keeps them all. */
  private async review(stream: string): Promise<SecretHistory | undefined> {
    await this.pause();
    const history = await this.retention.historyOf(stream).catch(ignoring(DamagedStreamError));
    for (const id of this.notes.get(stream) ?? []) {
      await this.settle(id, !history ? 'for-now' : history.keepsNote(id) ? 'lasting' : 'none');
    }
    this.notes.delete(stream);
    return history;
  }

  private async settle(id: string, retention: Retention): Promise<void> {
    if (retention === 'none') await this.ledger.secrets.destroy([id]);
    if (retention === 'for-now') this.checkNextTime('secrets', id);
  }

  private checkNextTime(shelf: Swept, id: string): void {
    if (this.next.later[shelf].size < MAX_IDS) this.next.later[shelf].add(id);
  }

  private isPastGrace({ writtenAt }: OpenedEntry<unknown>): boolean {
    return passed(after(writtenAt, GRACE), this.next.at);
  }
}

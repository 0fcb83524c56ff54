import { Injectable } from '@nestjs/common';
import { after, HOUR, passed, type Instant } from '@passledger/domain';
import {
  DamagedStreamError,
  Ledger,
  ignoring,
  UnreadableEntryError,
  type OpenedEntry,
  type StoredSecret,
} from '@passledger/ledger';
import { Projector } from '@passledger/projections';
import { pagesOfLog } from '@passledger/storage';
import {
  SecretRetention,
  ownsSecrets,
  type Retention,
  type SecretHistory,
} from './secret-retention';

/** Far longer than a command takes between writing an entry and appending its event. */
const GRACE = HOUR;
/** Bounds the sweep's memory: in notes that wait for a replay, and in entries left for later. */
const AT_ONCE = 100_000;

const SWEPT = ['sessions', 'replies', 'secrets'] as const;
type Swept = (typeof SWEPT)[number];

/** Where a sweep began, and the entries that it kept only for now. */
interface Bookmark {
  readonly at: Instant;
  readonly vault: string | undefined;
  readonly log: string | undefined;
  readonly later: Record<Swept, Set<string>>;
}

/**
 * Destroys what has timed out, and what a crash left behind. The first sweep judges every entry.
 * Each later one judges what is new, what an event has ended, and what time alone may end.
 */
@Injectable()
export class VaultSweep {
  private bookmark: Bookmark | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  /** `pause` is awaited at each entry, to slow the sweep down or, by throwing, to end it. */
  async run(pause: () => Promise<void>): Promise<void> {
    const next: Bookmark = {
      at: this.ledger.clock.now(),
      vault: await this.ledger.vault.mark(),
      log: await this.projector.cursorAtEnd(),
      later: { sessions: new Set(), replies: new Set(), secrets: new Set() },
    };
    const retention = new SecretRetention(this.ledger, this.projector);
    await new Pass(this.ledger, retention, this.bookmark, next, pause).run();
    // With too many left for later, the next sweep finds them again from the same bookmark.
    if (SWEPT.every((shelf) => next.later[shelf].size < AT_ONCE)) this.bookmark = next;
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
        // Ids are used again, so the entry may have been written since it was listed.
        if (passed(discardAt ?? null, this.next.at)) {
          await this.ledger.vault.destroy(shelf, [id], version);
        } else if (discardAt) this.putOff(shelf, id);
      }
    }
    for await (const entry of this.entriesOf<StoredSecret>('secrets')) {
      if (entry.value.kind !== 'note' || !this.isRipe(entry)) await this.judge(entry);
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
      // A store without marks lists everything.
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
    const need =
      this.isRipe(entry) && (await this.retention.of(entry).catch(ignoring(DamagedStreamError)));
    await this.settle(entry.id, need || 'for-now');
  }

  private async note({ id, owner }: OpenedEntry<StoredSecret>): Promise<void> {
    this.notes.set(owner, (this.notes.get(owner) ?? new Set<string>()).add(id));
    if (++this.noted % AT_ONCE === 0) await this.reviewNoted();
  }

  private async reviewNoted(): Promise<void> {
    for (const stream of this.notes.keys()) await this.review(stream);
  }

  /** A crash between an append and the destruction that it called for shows only in the log. */
  private async reviewChanged(cursor: string | undefined): Promise<void> {
    const reviewed = new Set<string>();
    for await (const page of pagesOfLog(this.ledger.log, cursor)) {
      for (const { stream } of page) {
        if (!ownsSecrets(stream) || reviewed.has(stream)) continue;
        if (reviewed.size === AT_ONCE) reviewed.clear();
        reviewed.add(stream);
        const past = await this.review(stream);
        for (const id of past?.dropped ?? []) {
          for await (const entry of this.find<StoredSecret>('secrets', id)) {
            if (entry.owner !== stream) continue;
            if (entry.value.kind !== 'note') await this.judge(entry);
            else if (!past?.keepsNote(id)) await this.settle(id, 'none');
          }
        }
      }
    }
  }

  /** Settles the stream's notes. A damaged stream may yet be restored, so it loses nothing. */
  private async review(stream: string): Promise<SecretHistory | undefined> {
    await this.pause();
    const past = await this.retention.historyOf(stream).catch(ignoring(DamagedStreamError));
    for (const id of this.notes.get(stream) ?? []) {
      await this.settle(id, !past ? 'for-now' : past.keepsNote(id) ? 'lasting' : 'none');
    }
    this.notes.delete(stream);
    return past;
  }

  private async settle(id: string, need: Retention): Promise<void> {
    if (need === 'none') await this.ledger.secrets.destroy([id]);
    if (need === 'for-now') this.putOff('secrets', id);
  }

  private putOff(shelf: Swept, id: string): void {
    if (this.next.later[shelf].size < AT_ONCE) this.next.later[shelf].add(id);
  }

  private isRipe({ writtenAt }: OpenedEntry<unknown>): boolean {
    return passed(after(writtenAt, GRACE), this.next.at);
  }
}

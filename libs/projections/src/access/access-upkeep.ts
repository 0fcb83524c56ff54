import { isUse, withoutErased, type AccessRecord, type Extent } from '@passledger/access-record';
import { after, DAY, later, type Instant } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';
import type { Projector } from '../projector';
import { erasedAmong, erasedSince } from '../read-models/supporting/erasures';
import type { AccessIndex, Subject } from './access-index';

/** Pages that expire together, so that their last uses are saved in few writes. */
const PAGES_AT_ONCE = 256;

/** Removes from the store what has expired or been erased. Instances may all do it at once. */
export class AccessUpkeep {
  /** The first run handles every erasure, because a crash may have left any of them undone. */
  private erasuresFrom: Instant = '';

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly record: AccessRecord,
    private readonly index: AccessIndex,
  ) {}

  /** `pause` is awaited often, to slow the work down or, by throwing, to end it. */
  async run(pause: () => Promise<void>): Promise<void> {
    await this.record.flush();
    await this.erase(await this.index.catchUp(), pause);
    while (await this.expire(await this.record.rowStore.extent(), pause));
    await this.index.prune(await this.record.rowStore.extent(), pause);
  }

  private async erase(extent: Extent, pause: () => Promise<void>): Promise<void> {
    const now = this.ledger.clock.now();
    const erased = await this.projector.read((tables) => erasedSince(tables, this.erasuresFrom));
    if (erased.size > 0) {
      const mentioned: Subject[] = [];
      const numbers = new Set([extent.last]);
      for (const name of erased) {
        for (const subject of [`account ${name}`, `person ${name}`] as const) {
          const pages = this.index.find({ subject }, extent.first, extent.last);
          for (const number of pages) numbers.add(number);
          if (pages.length > 0 || this.index.lastUseOf(name)) mentioned.push(subject);
        }
        await pause();
      }
      for (const number of numbers) {
        await this.record.rowStore.amend(extent, number, (row) => withoutErased(row, erased));
        await pause();
      }
      await this.record.expiredUses.forget(erased);
      for (const subject of mentioned) this.index.forget(subject, extent.last - 1);
      await this.record.rowStore.scrub();
    }
    // Repeat each erasure for a day, because another instance may still write rows of that account.
    this.erasuresFrom = after(now, -DAY);
  }

  /** Resolves to whether more may have expired. */
  private async expire(extent: Extent, pause: () => Promise<void>): Promise<boolean> {
    const { rowStore, reach, expiredUses } = this.record;
    const keptFrom = reach.keptFrom();
    // Round down to the hour. Otherwise every run would rewrite a page and the last uses.
    const cutoff = `${keptFrom.slice(0, 13)}:00:00.000Z`;
    const uses = new Map<string, Instant>();
    const [stale, altered]: [number[], number[]] = [[], []];
    let { first } = extent;
    for (let number = first; number <= extent.last && stale.length < PAGES_AT_ONCE; number++) {
      const page = await rowStore.read(extent, number);
      const expired = page.rows.filter((row) => row && row.occurredAt < cutoff);
      for (const row of expired) {
        if (row && isUse(row)) {
          uses.set(row.accountName, later(uses.get(row.accountName) ?? '', row.occurredAt));
        }
      }
      if (expired.length > 0) stale.push(number);
      // An altered page has no readable time, so it expires together with the page after it.
      if (page.altered) altered.push(number);
      else if (page.appendedAt >= cutoff) break;
      else if (expired.length < page.rows.filter(Boolean).length) break;
      else first = Math.min(number + 1, extent.last);
      await pause();
    }

    const erased = await this.projector.read((tables) => erasedAmong(tables, [...uses.keys()]));
    await expiredUses.advance(new Map([...uses].filter(([name]) => !erased.has(name))));
    if (stale.length > 0) await reach.noteExpiry(cutoff);
    for (const number of stale) {
      await rowStore.amend(extent, number, (row) => (row.occurredAt < cutoff ? null : row));
      await pause();
    }
    for (const number of altered) if (number < first) await rowStore.discard(extent, number);
    await rowStore.beginAt(first);
    if (stale.length > 0) await this.record.rowStore.scrub();
    return stale.length === PAGES_AT_ONCE;
  }
}

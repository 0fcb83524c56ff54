import { setImmediate } from 'node:timers/promises';
import {
  isUse,
  lossRow,
  withoutErased,
  type AccessRecord,
  type AccessRow,
  type Extent,
  PAGE_ROWS,
} from '@passledger/access-record';
import { later, type Instant } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { keyBefore, pageAfter, pageOf, type Page, type PageRequest } from '../page';
import type { Projector } from '../projector';
import { erasedAmong } from '../read-models/supporting/erasures';
import type { AccessIndex, PageSearch } from './access-index';

export interface RowSearch extends PageSearch, PageRequest {
  readonly matches: (row: AccessRow) => boolean;
}

interface Placed {
  /** Counts the row store's rows from its very first. */
  readonly place: number;
  readonly row: AccessRow;
}

/** One request opens no more pages than this. */
const MAX_PAGES = 2000;
const PAGES_AT_ONCE = 8;

/** The access record as every instance shows it: without what has expired or been erased. */
export class AccessReader {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly record: AccessRecord,
    private readonly index: AccessIndex,
  ) {}

  /** A page may be short and yet have a next, when a long search has found little. */
  async search(search: RowSearch): Promise<Page<AccessRow>> {
    const extent = await this.settle();
    const step = search.order === 'newest' ? -1 : 1;
    const cursor = keyBefore(search, /^\d{1,15}$/);
    const start = cursor === '' ? -step * Infinity : Number(cursor) + step;
    const keptFrom = this.record.reach.keptFrom();
    const wanted = { ...search, from: later(search.from ?? '', keptFrom) };
    const numbers = this.pagesFor(wanted, extent, Math.floor(start / PAGE_ROWS));

    const found: Placed[] = [];
    for (let done = 0; done < numbers.length && found.length <= search.limit;) {
      if (done === MAX_PAGES) {
        const last = (numbers[done - 1] ?? 0) * PAGE_ROWS + (step > 0 ? PAGE_ROWS - 1 : 0);
        return pageAfter(rowsOf(found), String(last));
      }
      const some = numbers.slice(done, (done += PAGES_AT_ONCE));
      const pages = await Promise.all(some.map((number) => this.rowsOn(extent, number, wanted)));
      const rows = pages.flatMap((page) => (step > 0 ? page : page.reverse()));
      found.push(...(await this.unerased(rows.filter(({ place }) => (place - start) * step >= 0))));
      await setImmediate();
    }
    const { items, next } = pageOf(found, search.limit, ({ place }) => String(place));
    return { items: rowsOf(items), next };
  }

  reachesFrom(): Promise<Instant> {
    return this.record.reach.from();
  }

  /** Returns a look-up of when each account was last used. It does not see uses after this call. */
  async lastUses(): Promise<(accountName: string) => Promise<Instant | null>> {
    const extent = await this.settle();
    const recent = new Map<string, Instant>();
    for (const row of (await this.record.rowStore.read(extent, extent.last)).rows) {
      if (row && isUse(row)) {
        recent.set(row.accountName, later(recent.get(row.accountName) ?? '', row.occurredAt));
      }
    }
    const expired = this.record.expiredUses.reader();
    const keptFrom = this.record.reach.keptFrom();
    return async (name) => {
      const known = later(recent.get(name) ?? '', this.index.lastUseOf(name) ?? '');
      // A later use may have expired before this instance saw it.
      return known >= keptFrom ? known : later(known, (await expired(name)) ?? '') || null;
    };
  }

  /** The same for API clients, by id. */
  async lastClientUses(): Promise<(id: string) => Promise<Instant | null>> {
    await this.flush();
    return this.record.clientUses.reader();
  }

  private async settle(): Promise<Extent> {
    await this.flush();
    return this.index.catchUp();
  }

  /** Writes waiting rows, so that a caller sees their own. A failed write does not stop the read. */
  private async flush(): Promise<void> {
    await this.record.flush().catch((error: unknown) => {
      if (!(error instanceof StoreUnavailableError)) throw error;
    });
  }

  /** The pages that a search must open. The last page is not indexed, so it is always included. */
  private pagesFor(search: PageSearch, { first, last }: Extent, start: number): number[] {
    const isNewest = search.order === 'newest';
    const low = isNewest ? first : Math.max(first, start);
    const high = isNewest ? Math.min(last, start) : last;
    const full = this.index.find(search, low, Math.min(high, last - 1), MAX_PAGES + 1);
    if (low > last || high < last) return full;
    return isNewest ? [last, ...full] : [...full, last];
  }

  /** A page that has been altered shows in every search that needs it. */
  private async rowsOn(extent: Extent, number: number, search: RowSearch): Promise<Placed[]> {
    const { from = '', to = '~', matches } = search;
    const page = await this.record.rowStore.read(extent, number);
    const place = number * PAGE_ROWS;
    if (page.altered) return [{ place, row: lossRow(this.ledger.clock.now(), 'altered') }];
    return page.rows.flatMap((row, index) =>
      row && row.occurredAt >= from && row.occurredAt < to && matches(row)
        ? [{ place: place + index, row }]
        : [],
    );
  }

  /** An erasure counts at once, although the pages are rewritten in the background. */
  private async unerased(rows: readonly Placed[]): Promise<Placed[]> {
    if (rows.length === 0) return [];
    const names = new Set(rows.flatMap(({ row }) => [row.accountName, row.caller]));
    const erased = await this.projector.read((tables) => erasedAmong(tables, [...names]));
    return rows.flatMap(({ place, row }) => {
      const left = withoutErased(row, erased);
      return left ? [{ place, row: left }] : [];
    });
  }
}

function rowsOf(placed: readonly Placed[]): AccessRow[] {
  return placed.map(({ row }) => row);
}

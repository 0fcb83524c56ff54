import { randomBytes } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Instant } from '@passledger/domain';
import { UnreadableEntryError, type Ledger, type OpenedEntry } from '@passledger/ledger';
import type { AccessRow } from './row';

export const PAGE_ROWS = 256;
/** Vault ids are given out to pages in blocks of this size. */
export const BLOCK_PAGES = 256;

/** The range of pages that exist. All but the last are full. */
export interface Extent {
  readonly first: number;
  readonly last: number;
  /**
   * The slot of each block in use, which is part of its pages' vault ids. Slots are reused, because
   * on EventStoreDB every id that was ever written keeps a stream.
   */
  readonly blocks: readonly number[];
  readonly version: number | 'new';
}

export interface RowPage {
  readonly number: number;
  /** A row that has been erased or has expired leaves a gap, so that cursors stay right. */
  readonly rows: readonly (AccessRow | null)[];
  readonly appendedAt: Instant;
  /** Each writer's running total of rows. It tells a writer whether its failed write was stored. */
  readonly writers: Readonly<Record<string, number>>;
  /** The page cannot be decrypted, or is missing. */
  readonly altered: boolean;
  readonly version: number | 'new';
}

type StoredPage = Pick<RowPage, 'number' | 'appendedAt' | 'writers'> & { packed: string };

const EXTENT = { id: 'extent', owner: 'installation' };
const NO_ROWS = { rows: [], appendedAt: '', writers: {} };

/** The rows in order of writing, as sealed pages of the vault that every instance appends to. */
export class RowStore {
  private readonly writer = randomBytes(6).toString('base64url');
  private appended = 0;
  /** The page of the last write that threw. That write may still have been stored. */
  private unsettled: number | undefined;

  constructor(private readonly ledger: Pick<Ledger, 'vault' | 'clock'>) {}

  async extent(): Promise<Extent> {
    const entry = await this.ledger.vault.get<Omit<Extent, 'version'>>('access', EXTENT.id);
    return { first: 0, last: 0, blocks: [0], ...entry?.value, version: entry?.version ?? 'new' };
  }

  async read(extent: Extent, number: number): Promise<RowPage> {
    let entry: OpenedEntry<StoredPage> | undefined;
    try {
      entry = await this.ledger.vault.get('access', idOf(extent, number));
    } catch (error) {
      if (!(error instanceof UnreadableEntryError)) throw error;
      return { ...NO_ROWS, number, altered: true, version: 'new' };
    }
    const version = entry?.version ?? 'new';
    if (!entry || entry.value.number < number) {
      return { ...NO_ROWS, number, altered: number < extent.last, version };
    }
    // The page has expired since the extent was read, and a later page has taken its vault id.
    if (entry.value.number > number) return { ...NO_ROWS, number, altered: false, version: 'new' };
    const { packed, ...page } = entry.value;
    return { ...page, rows: unpack(packed), altered: false, version };
  }

  /** Takes rows off the queue as they are stored. Each is stored once, however often this fails. */
  async append(queue: AccessRow[]): Promise<void> {
    while (queue.length > 0) {
      const extent = await this.extent();
      const page = await this.read(extent, Math.max(extent.first, this.unsettled ?? extent.last));
      this.acknowledge(queue, page);
      if (page.altered || page.number < extent.last || page.rows.length >= PAGE_ROWS) {
        this.unsettled = undefined;
        if (page.number === extent.last) await this.move(extent, extent.first, extent.last + 1);
      } else if (queue.length > 0) {
        const added = queue.slice(0, PAGE_ROWS - page.rows.length);
        const longer = {
          ...page,
          rows: [...page.rows, ...added],
          appendedAt: this.ledger.clock.now(),
          writers: { ...page.writers, [this.writer]: this.appended + added.length },
        };
        this.unsettled = page.number;
        if (await this.write(extent, longer)) this.acknowledge(queue, longer);
      }
    }
    this.unsettled = undefined;
  }

  /** Replaces or removes rows of a page. `change` gives the very same row to keep it. */
  async amend(
    extent: Extent,
    number: number,
    change: (row: AccessRow) => AccessRow | null,
  ): Promise<void> {
    for (;;) {
      const page = await this.read(extent, number);
      const rows = page.rows.map((row) => row && change(row));
      if (rows.every((row, index) => row === page.rows[index])) return;
      if (await this.write(extent, { ...page, rows })) return;
    }
  }

  /** Frees the vault ids of the pages before `first`, which must hold no row any more. */
  async beginAt(first: number): Promise<void> {
    for (let extent = await this.extent(); extent.first < first; extent = await this.extent()) {
      await this.move(extent, first, extent.last);
    }
  }

  /** Destroys a page that cannot be decrypted, so that its vault id can be written again. */
  discard(extent: Extent, number: number): Promise<void> {
    return this.ledger.vault.destroy('access', [idOf(extent, number)]);
  }

  /** Wipes replaced pages from the store's files. Any destruction does that, even of an unused id. */
  scrub(): Promise<void> {
    return this.ledger.vault.destroy('access', ['none']);
  }

  private acknowledge(queue: AccessRow[], { writers }: RowPage): void {
    const stored = Math.max(0, (writers[this.writer] ?? 0) - this.appended);
    queue.splice(0, stored);
    this.appended += stored;
  }

  private async write(extent: Extent, page: RowPage): Promise<boolean> {
    const { number, appendedAt, writers, rows, version } = page;
    const value: StoredPage = { number, appendedAt, writers, packed: pack(rows) };
    const entry = { id: idOf(extent, number), owner: EXTENT.owner, value };
    return (await this.ledger.vault.put('access', entry, version)) !== 'conflict';
  }

  /** After a conflict, the caller reads the extent again and sees what is left to do. */
  private async move(extent: Extent, first: number, last: number): Promise<void> {
    const blocks = extent.blocks.slice(blockOf(first) - blockOf(extent.first));
    if (blockOf(last) > blockOf(extent.last)) {
      const taken = new Set(blocks);
      let free = 0;
      while (taken.has(free)) free += 1;
      blocks.push(free);
    }
    const entry = { ...EXTENT, value: { first, last, blocks } };
    await this.ledger.vault.put('access', entry, extent.version);
  }
}

function blockOf(page: number): number {
  return Math.floor(page / BLOCK_PAGES);
}

function idOf({ first, blocks }: Extent, page: number): string {
  const block = blocks[blockOf(page) - blockOf(first)];
  if (block === undefined) throw new RangeError(`The access record has no page ${page}.`);
  return `page.${block}.${page % BLOCK_PAGES}`;
}

function pack(rows: RowPage['rows']): string {
  return deflateRawSync(JSON.stringify(rows), { level: 3 }).toString('base64');
}

function unpack(packed: string): RowPage['rows'] {
  const text = inflateRawSync(Buffer.from(packed, 'base64')).toString();
  return JSON.parse(text) as RowPage['rows'];
}

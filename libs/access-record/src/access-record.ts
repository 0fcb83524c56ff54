import { setImmediate } from 'node:timers/promises';
import { accounts, after, later, MINUTE, type Instant } from '@passledger/domain';
import { KeyedMutex, type Ledger } from '@passledger/ledger';
import { Reach } from './reach';
import { RowQuota } from './row-quota';
import { RowStore } from './row-store';
import { LastUses } from './last-uses';
import { lossRow, withoutErased, type AccessRow, type LossCause } from './row';

export interface AccessSettings {
  readonly retentionDays: number;
  /** For each instance. */
  readonly rowsPerHour: number;
}

/** How many rows may wait in memory while the store is unavailable: about 10 MB. */
const MAX_WAITING = 50_000;

/** Takes rows without making a request wait, and stores them a batch at a time. */
export class AccessRecord {
  readonly rowStore: RowStore;
  readonly reach: Reach;
  readonly clientUses: LastUses;
  readonly expiredUses: LastUses;
  private readonly quota: RowQuota;
  private readonly turns = new KeyedMutex();
  private readonly waiting: AccessRow[] = [];
  private readonly confirming = new Set<Promise<void>>();
  private readonly losses = new Map<LossCause, number>();
  /** By client id: the last use that was noted, and the uses that are not stored yet. */
  private readonly notedUses = new Map<string, Instant>();
  private readonly waitingUses = new Map<string, Instant>();

  constructor(
    private readonly ledger: Ledger,
    readonly settings: AccessSettings,
  ) {
    this.rowStore = new RowStore(ledger);
    this.reach = new Reach(ledger, this.rowStore, settings.retentionDays);
    this.clientUses = LastUses.ofClients(ledger);
    this.expiredUses = LastUses.ofAccounts(ledger);
    this.quota = new RowQuota(settings.rowsPerHour);
  }

  /** The logger gets every row, even one that there is no room to store. */
  add(row: AccessRow): void {
    this.ledger.logger.info(row, 'Access');
    if (this.waiting.length >= MAX_WAITING) this.lose('store-unavailable');
    else if (this.quota.admits(row)) this.waiting.push(row);
    else this.lose('flood');
  }

  /** Keeps a typed name only if it is an account's, because people type passwords there. */
  addUnconfirmed(row: AccessRow, typedName: string): void {
    const confirmed = this.ledger
      .load(accounts, typedName)
      .then(({ state }) => (state.status === 'open' ? typedName : null))
      // The request itself has reported this failure. The row is stored without the name.
      .catch(() => null)
      .then((accountName) => {
        this.confirming.delete(confirmed);
        this.add({ ...row, accountName });
      });
    this.confirming.add(confirmed);
  }

  /** Exact to a minute, so that a busy client costs one write in that time. */
  noteClientUse(id: string): void {
    const now = this.ledger.clock.now();
    const noted = this.notedUses.get(id);
    if (noted !== undefined && now < after(noted, MINUTE)) return;
    this.notedUses.set(id, now);
    this.waitingUses.set(id, now);
  }

  /** Stores all that was added before the call. After a failure it is still waiting. */
  flush(): Promise<void> {
    return this.turns.take('', async () => {
      await Promise.all(this.confirming);
      await this.storeRows();
      if (this.losses.size > 0) {
        for (const [cause, count] of this.losses) {
          const row = lossRow(this.ledger.clock.now(), cause, count);
          this.ledger.logger.warn(row, 'Access');
          this.waiting.push(row);
        }
        this.losses.clear();
        await this.storeRows();
      }
      const uses = new Map(this.waitingUses);
      await this.clientUses.advance(uses);
      for (const [id, at] of uses) if (this.waitingUses.get(id) === at) this.waitingUses.delete(id);
    });
  }

  /** Every row of a period, a page at a time. It needs no index, so it works without the service. */
  async *rowsIn(
    period: { readonly from: Instant | null; readonly to: Instant | null },
    erased: ReadonlySet<string>,
  ): AsyncIterable<AccessRow[]> {
    await this.flush();
    const [from, to] = [later(period.from ?? '', this.reach.keptFrom()), period.to ?? '~'];
    const extent = await this.rowStore.extent();
    for (let number = extent.first; number <= extent.last; number++) {
      const page = await this.rowStore.read(extent, number);
      const rows = page.rows.flatMap((row) =>
        row && row.occurredAt >= from && row.occurredAt < to
          ? (withoutErased(row, erased) ?? [])
          : [],
      );
      if (page.altered) yield [lossRow(this.ledger.clock.now(), 'altered')];
      else if (rows.length > 0) yield rows;
      // SQLite answers without leaving the event loop, and requests must not wait for a long scan.
      await setImmediate();
    }
  }

  /** Call it after the last request. If the store is unavailable, the rows are lost and logged. */
  async close(): Promise<void> {
    await this.flush().catch((err: unknown) => {
      const lost = this.waiting.length;
      if (lost > 0) this.ledger.logger.error({ err, lost }, 'Access rows could not be stored');
    });
  }

  /** Rows that come meanwhile wait for the next batch, or a busy service would write without end. */
  private async storeRows(): Promise<void> {
    const batch = [...this.waiting];
    const size = batch.length;
    try {
      await this.rowStore.append(batch);
    } finally {
      this.waiting.splice(0, size - batch.length);
    }
  }

  private lose(cause: LossCause): void {
    this.losses.set(cause, (this.losses.get(cause) ?? 0) + 1);
  }
}

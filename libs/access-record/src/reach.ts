import { after, DAY, installations, later, type Instant } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';
import type { RowStore } from './row-store';

const EXPIRED = { id: 'expired-before', owner: 'installation' };
/** The one release that removed expired rows without noting up to when. */
const UNNOTED_RELEASE = 2;

interface Start {
  readonly at: Instant;
  readonly release: number;
}

/** Works out from when the access record reaches. The lack of an earlier row means nothing. */
export class Reach {
  private start: Start | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly rowStore: RowStore,
    private readonly retentionDays: number,
  ) {}

  /** Rows before this time have expired, although the store may still hold them. */
  keptFrom(): Instant {
    return after(this.ledger.clock.now(), -this.retentionDays * DAY);
  }

  /** The retention alone would overstate it in a young record, or after the setting was raised. */
  async from(): Promise<Instant> {
    const start = (this.start ??= await this.firstStart());
    const noted = await this.ledger.vault.get<Instant>('access', EXPIRED.id);
    const expired =
      noted?.value ?? (start.release === UNNOTED_RELEASE ? await this.oldestSurvivor() : '');
    return later(later(start.at, expired), this.keptFrom());
  }

  /** Call it before removing the rows that are older than `cutoff`. */
  async noteExpiry(cutoff: Instant): Promise<void> {
    await this.ledger.vault.update<Instant>('access', EXPIRED.id, (entry) =>
      cutoff > (entry?.value ?? '') ? { owner: EXPIRED.owner, value: cutoff } : undefined,
    );
  }

  /** The access record came with the first release that recorded its own start. */
  private async firstStart(): Promise<Start> {
    for await (const { event } of this.ledger.replay(installations)) {
      if (event.type === 'ReleaseStarted') return { at: event.occurredAt, ...event.data };
    }
    return { at: '', release: 1 };
  }

  /** The time of the oldest row that is left, or the empty text if the very first one still is. */
  private async oldestSurvivor(): Promise<Instant> {
    const extent = await this.rowStore.extent();
    const { rows, appendedAt } = await this.rowStore.read(extent, extent.first);
    if (extent.first === 0 && rows[0] !== null) return '';
    return rows.find((row) => row !== null)?.occurredAt ?? appendedAt;
  }
}

import { isAttempt, showsPassword, type AccessRow } from './row';

/** The reserve's rows per hour for one account or caller, so that no one can use it up. */
const KINDS_EACH = 20;

/**
 * Limits the rows stored in each hour, so that a flood cannot fill the store. Once the quota is
 * spent, a reserve of half as many again keeps a flood from hiding what matters: it takes no failed
 * guess, and no repeat of a row that it already has.
 */
export class RowQuota {
  private hour = '';
  private taken = 0;
  private readonly kinds = new Map<string, Set<string>>();

  constructor(private readonly rowsPerHour: number) {}

  admits(row: AccessRow): boolean {
    const hour = row.occurredAt.slice(0, 13);
    if (hour !== this.hour) {
      [this.hour, this.taken] = [hour, 0];
      this.kinds.clear();
    }
    const admitted =
      this.taken < this.rowsPerHour || (this.taken < this.rowsPerHour * 1.5 && this.reserves(row));
    if (admitted) this.taken += 1;
    return admitted;
  }

  private reserves(row: AccessRow): boolean {
    if (isAttempt(row) && !showsPassword(row)) return false;
    const whose = isAttempt(row) ? `of ${row.accountName ?? row.group ?? ''}` : `by ${row.caller}`;
    const kinds = this.kinds.get(whose) ?? new Set();
    const kind = JSON.stringify({ ...row, occurredAt: undefined });
    if (kinds.has(kind) || kinds.size >= KINDS_EACH) return false;
    this.kinds.set(whose, kinds.add(kind));
    return true;
  }
}

import { isAttempt, showsPassword, type AccessRow } from './row';

/** Of the reserve, in an hour: one stolen password or key must not use it up. */
const KINDS_EACH = 20;

/**
 * Bounds the rows that are stored in each hour of the clock. A flood so pushes no older row out.
 * Nor does it hide what matters meanwhile: a reserve of half as many again takes no failed guess,
 * and only the first row of each kind.
 */
export class Allowance {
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

import { after, DAY, isTimeOrDate, type Instant } from '@passledger/domain';

export interface PeriodFlags {
  readonly from?: string;
  readonly to?: string;
}

/** Reads `--from` and `--to` as the service does, for commands that also work without it. */
export function periodOf(flags: PeriodFlags): { from?: Instant; to?: Instant } {
  const [from, to] = [instantOf('--from', flags.from, 0), instantOf('--to', flags.to, DAY)];
  if (from && to && from >= to) throw new Error('--to must be later than --from.');
  return { from, to };
}

function instantOf(flag: string, given: string | undefined, ifDate: number): Instant | undefined {
  if (given === undefined) return undefined;
  const text = given.toUpperCase();
  const instant = isTimeOrDate(text) ? after(text, text.includes(':') ? 0 : ifDate) : '';
  // Times are compared as text, which works only while the year has four digits.
  if (/^\d{4}-/.test(instant)) return instant;
  throw new Error(`${flag} must be an RFC 3339 time, such as 2026-03-01T09:30:00Z, or a date.`);
}

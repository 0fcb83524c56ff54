import { DAY, HOUR, MINUTE, type Instant } from '@passledger/domain';

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

/** Rounded down, so that a near miss never reads as the limit itself. */
export function span(milliseconds: number): string {
  if (milliseconds >= 2 * DAY) return counted(Math.floor(milliseconds / DAY), 'day');
  if (milliseconds >= 2 * HOUR) return counted(Math.floor(milliseconds / HOUR), 'hour');
  return counted(Math.floor(milliseconds / MINUTE), 'minute');
}

/** `2026-03-01 09:30 UTC`, or `never`. */
export function moment(time: Instant | number | null): string {
  if (time === null || time === Infinity) return 'never';
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return 'an invalid time';
  return `${date.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

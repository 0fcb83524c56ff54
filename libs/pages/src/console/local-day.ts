import { DAY, MINUTE, type Instant } from '@passledger/domain';
import { isISO8601 } from 'class-validator';

function offsetAt(time: number, timeZone: string): number {
  const written = new Date(time).toLocaleString('en', { timeZone, timeZoneName: 'longOffset' });
  const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(written) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
}

/**
 * When a date, or so many days after it, begins in the time zone that the page shows.
 * Any other text is left for the validator.
 */
export function startOfDay(
  date: string | undefined,
  timeZone: string,
  daysLater = 0,
): string | undefined {
  if (!date || !/^\d{4}-\d\d-\d\d$/.test(date) || !isISO8601(date, { strict: true })) return date;
  const midnight = Date.parse(date) + daysLater * DAY;
  // The clocks may change near midnight: take the first moment that shows this date.
  const starts = [-DAY, DAY]
    .map((shift) => midnight - offsetAt(midnight + shift, timeZone))
    .filter((start) => start + offsetAt(start, timeZone) >= midnight);
  return new Date(Math.min(...starts)).toISOString();
}

/** The date that the page's time zone shows at this moment, as a date field holds it. */
export function dayAt(at: Instant, timeZone: string): string {
  const time = Date.parse(at);
  return new Date(time + offsetAt(time, timeZone)).toISOString().slice(0, 10);
}

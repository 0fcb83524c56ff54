import type { Instant } from './envelope';
import { DAY, MINUTE } from './time';

/** Making a format costs a hundred times as much as using one, so the last is kept. */
let kept: { timeZone: string; format: Intl.DateTimeFormat } | undefined;

function offsetAt(time: number, timeZone: string): number {
  if (kept?.timeZone !== timeZone) {
    const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    kept = { timeZone, format };
  }
  const [, sign = '+', hours = 0, minutes = 0] =
    /GMT([+-])(\d\d):(\d\d)/.exec(kept.format.format(time)) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
}

export function isTimeZone(timeZone: string): boolean {
  try {
    offsetAt(0, timeZone);
    return true;
  } catch {
    return false;
  }
}

/** Whether the text is a date that exists, such as `2026-03-01`. */
export function isDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

const TIME_OF_DAY = /^[T ]([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/;

/** Whether the text is a date, or an RFC 3339 time in upper case that is not a leap second. */
export function isTimeOrDate(text: string): boolean {
  return isDate(text.slice(0, 10)) && (text.length === 10 || TIME_OF_DAY.test(text.slice(10)));
}

/**
 * When a date, or so many days after it, begins in the time zone. Any other text, such as an exact
 * time, is returned as it is.
 */
export function startOfDay<Given extends string | undefined>(
  date: Given,
  timeZone: string,
  daysLater = 0,
): Given | Instant {
  if (date === undefined || !isDate(date)) return date;
  const midnight = Date.parse(date) + daysLater * DAY;
  // The clocks may change near midnight: take the first moment that shows this date.
  const starts = [-DAY, DAY]
    .map((shift) => midnight - offsetAt(midnight + shift, timeZone))
    .filter((start) => start + offsetAt(start, timeZone) >= midnight);
  return new Date(Math.min(...starts)).toISOString();
}

/** What a calendar and a clock in the time zone show at this moment, as `2026-03-01T09:30:00`. */
export function localTimeAt(at: Instant, timeZone: string): string {
  const time = Date.parse(at);
  return new Date(time + offsetAt(time, timeZone)).toISOString().slice(0, 19);
}

/** The date in the time zone at this moment. */
export function dayAt(at: Instant, timeZone: string): string {
  return localTimeAt(at, timeZone).slice(0, 10);
}

import { DAY } from '@passledger/domain';
import { type DateParts, ofFileTime, parseGeneralizedTime, toInstant } from './instant';

export type DateOrder = 'dmy' | 'mdy';

const MAX_LENGTH = 64;

const TIME =
  /(?:T|,? (?:at )?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,]\d+)?)? ?(?<half>[ap]\.?m\.?)? ?(?<zone>Z|(?:UTC|GMT)?(?:[+-]\d\d?(?::?\d\d)?)?)$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;

/** The spelling that leaves the order of day and month open. */
const YEAR_LAST = /^(?<first>\d\d?)(?<mark>[-/.]) ?(?<next>\d\d?)\k<mark> ?(?<year>\d{4}|\d\d)$/;

const UNAMBIGUOUS = [
  /^(?<year>\d{4})[-/.年] ?(?<month>\d\d?|\p{L}+)[-/.月] ?(?<day>\d\d?)[日.]?$/u,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?:de )?(?<month>\p{L}+)\.?,?[-/ ]?(?:de )?(?<year>\d{4}|\d\d)$/u,
  /^(?<month>\p{L}+)\.?[- ](?<day>\d\d?)(?:st|nd|rd|th)?,?[- ](?<year>\d{4}|\d\d)$/u,
];

/** Day 0 of a spreadsheet is this many days before 1970. */
const SPREADSHEET_EPOCH_DAYS = 25_569;

let monthNumbers: Map<string, string> | undefined;

/** Without an order, a date with dots is read day first, as everywhere that dots are used. */
export function parseDate(text: string, order: DateOrder | undefined): Date | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const counted = parseGeneralizedTime(text) ?? parseCount(text);
  if (counted) return counted;
  const { date, time } = splitTime(text);
  const parts = yearLast(date, order) ?? unambiguous(date);
  if (!parts || !time) return undefined;
  return toInstant({ ...parts, year: withCentury(parts.year), ...time });
}

/** What a date tells of its file's order: the one order that fits it, or that it needs one. */
export function orderShownBy(text: string): DateOrder | 'ambiguous' | undefined {
  const parts = text.length > MAX_LENGTH ? undefined : YEAR_LAST.exec(splitTime(text).date)?.groups;
  if (!parts) return undefined;
  const [dayFirst, monthFirst] = [parseDate(text, 'dmy'), parseDate(text, 'mdy')];
  if (!dayFirst || !monthFirst) return (dayFirst && 'dmy') ?? (monthFirst && 'mdy');
  return parts.mark === '.' || +dayFirst === +monthFirst ? undefined : 'ambiguous';
}

/** Unix seconds or milliseconds, a Windows file time, or the day number of a spreadsheet cell that lost its format. */
function parseCount(text: string): Date | undefined {
  if (/^1\d{9}$/.test(text)) return new Date(Number(text) * 1000);
  if (/^1\d{12}$/.test(text)) return new Date(Number(text));
  if (/^(?:1\d{17}|\d{19})$/.test(text)) return ofFileTime(text);
  if (!/^[3-6]\d{4}(?:[.,]\d+)?$/.test(text)) return undefined;
  const days = Number(text.replace(',', '.')) - SPREADSHEET_EPOCH_DAYS;
  return new Date(Math.round((days * DAY) / 1000) * 1000);
}

/** `time` is missing if the written time is impossible, and empty if none is written. */
function splitTime(text: string): { date: string; time?: DateParts } {
  const plain = text.replace(/\s+/g, ' ').replace(WEEKDAY, '');
  const match = TIME.exec(plain);
  if (!match?.groups) return { date: plain, time: {} };
  const date = plain.slice(0, match.index);
  const { half, ...time } = match.groups;
  if (!half) return { date, time };
  if (Number(time.hour) > 12) return { date };
  const hour = (Number(time.hour) % 12) + (/^p/i.test(half) ? 12 : 0);
  return { date, time: { ...time, hour: String(hour) } };
}

function yearLast(date: string, order: DateOrder | undefined): DateParts | undefined {
  const parts = YEAR_LAST.exec(date)?.groups;
  if (!parts) return undefined;
  const { first, next, year } = parts;
  return order === 'mdy' ? { year, month: first, day: next } : { year, month: next, day: first };
}

function unambiguous(date: string): DateParts | undefined {
  for (const pattern of UNAMBIGUOUS) {
    const { month, ...parts } = pattern.exec(date)?.groups ?? {};
    if (month) return { ...parts, month: /^\d/.test(month) ? month : monthNumber(month) };
  }
  return undefined;
}

/** As in POSIX, 69 to 99 are in the 1900s and the rest in the 2000s. */
function withCentury(year = ''): string {
  return year.length === 2 ? `${Number(year) < 69 ? 20 : 19}${year}` : year;
}

function monthNumber(name: string): string | undefined {
  monthNumbers ??= new Map(
    ['en-US', 'en-AU', 'de', 'fr', 'es', 'it', 'pt', 'nl'].flatMap((locale) =>
      (['long', 'short'] as const).flatMap((month) => {
        const names = new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' });
        return Array.from({ length: 12 }, (_, index): [string, string] => [
          names.format(Date.UTC(2000, index)).toLowerCase().replace('.', ''),
          String(index + 1),
        ]);
      }),
    ),
  );
  return monthNumbers.get(name.toLowerCase());
}

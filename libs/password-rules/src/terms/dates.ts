import { fold } from '../text/fold';
import { MONTH_NAMES } from '../text/months';
import type { PublicTerms } from './public-terms';

interface CalendarDate {
  readonly day: number;
  readonly month: number;
  /** Two digits or four, as it was written. */
  readonly year: string;
}

/** Places of the day, month and year: day first, month first, year first. */
const ORDERS = [
  [0, 1, 2],
  [1, 0, 2],
  [2, 1, 0],
] as const;
const RUN_TOGETHER = [/^(\d\d)(\d\d)(\d\d|\d{4})$/, /^(\d{4})(\d\d)(\d\d)$/];

/** Every date that a fact may mean: 03/04/1990 is both the third of April and March the fourth. */
export function datesIn(fact: string): CalendarDate[] {
  const fields = (fold(fact).match(/\d+|[a-z]{3,}/g) ?? []).flatMap((token) => {
    if (/\d/.test(token)) return [token];
    const month = MONTH_NAMES.findIndex((names) => names.some((name) => name.startsWith(token)));
    return month < 0 ? [] : [String(month + 1)];
  });
  const readings = [
    fields,
    ...RUN_TOGETHER.map((form) => form.exec(fields[0] ?? '')?.slice(1) ?? []),
  ];
  return readings.flatMap((reading) =>
    ORDERS.map(([day, month, year]) => ({
      day: Number(reading[day]),
      month: Number(reading[month]),
      year: reading[year] ?? '',
    })).filter(isPlausible),
  );
}

function isPlausible({ day, month, year }: CalendarDate): boolean {
  return day >= 1 && day <= 31 && month >= 1 && month <= 12 && /^(19|20)?\d\d$/.test(year);
}

/** The spellings leave out separators, because matching skips them. */
export function spellingsOf({ day, month, year }: CalendarDate): PublicTerms {
  const dd = String(day).padStart(2, '0');
  const mm = String(month).padStart(2, '0');
  const names = MONTH_NAMES[month - 1] ?? [];
  const [english = ''] = names;
  const named = [...names, english.slice(0, 3)].flatMap((name) => [
    [String(day), name],
    [dd, name],
  ]);
  const ordinal = [english, english.slice(0, 3)].map((name) => [`${day}${suffixOf(day)}`, name]);
  const numeric = [
    [dd, mm],
    [String(day), String(month)],
    [String(day), mm],
  ];
  const years = year.length === 4 ? [year, year.slice(2)] : [year, `19${year}`];

  const dayAndMonth = [...named, ...ordinal].flatMap(([d = '', m = '']) => [d + m, m + d]);
  const full = numeric.flatMap(([d = '', m = '']) =>
    years.flatMap((y) => [d + m + y, m + d + y, y + m + d]),
  );
  const chinese = `${month}月${day}`;
  // Five letters or fewer count only as a word of their own, so `3mar` needs its year spelled out.
  const shortNamed = dayAndMonth
    .filter((form) => form.length <= 5)
    .flatMap((form) => years.map((y) => form + y));
  return {
    refused: [...dayAndMonth, ...shortNamed, ...full.filter((form) => form.length >= 5), chinese],
    hints: [dd + mm, mm + dd, english],
  };
}

function suffixOf(day: number): string {
  return day >= 11 && day <= 13 ? 'th' : (['th', 'st', 'nd', 'rd'][day % 10] ?? 'th');
}

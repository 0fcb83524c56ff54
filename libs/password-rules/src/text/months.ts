import { fold } from './fold';

const FORMATS = ['en', 'de', 'es', 'fr', 'it', 'nl', 'pt'].map(
  (locale) => new Intl.DateTimeFormat(locale, { month: 'long', timeZone: 'UTC' }),
);

/** The folded names of each month, English first. */
export const MONTH_NAMES: readonly (readonly string[])[] = Array.from(
  { length: 12 },
  (_, month) => [...new Set(FORMATS.map((format) => fold(format.format(Date.UTC(2000, month)))))],
);

import type { Instant, Locale } from '@passledger/domain';

/** Writes a time in the organisation's time zone, followed by the zone's name. */
export function formatTime(at: Instant, locale: Locale, timeZone: string): string {
  const written = new Date(at).toLocaleString(locale === 'en' ? 'en-GB' : locale, {
    dateStyle: 'long',
    timeStyle: 'short',
    hourCycle: 'h23',
    timeZone,
  });
  return `${written} (${timeZone})`;
}

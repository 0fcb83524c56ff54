import { LOCALES, type Locale } from '@passledger/domain';

/** The language that we write in for a tag such as `en-AU` or `zh-CN`, if there is one. */
export function localeOf(tag: string | undefined): Locale | undefined {
  const language = tag?.trim().toLowerCase().split('-')[0];
  return LOCALES.find((locale) => locale.split('-')[0] === language);
}

/** The browser's favourite among our languages, by the weights of `Accept-Language`. */
export function acceptedLocale(header = ''): Locale | undefined {
  return header
    .split(',')
    .map((range) => ({
      locale: localeOf(range.split(';')[0]),
      weight: Number(/;\s*q=([\d.]+)/i.exec(range)?.[1] ?? 1),
    }))
    .filter(({ locale, weight }) => locale && weight > 0)
    .sort((a, b) => b.weight - a.weight)[0]?.locale;
}

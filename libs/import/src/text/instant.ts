/** A date and time as written, each part as text. A missing zone means UTC. */
export type DateParts = Partial<
  Record<'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'zone', string>
>;

const GENERALIZED_TIME =
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)T?(?<hour>\d\d)(?:(?<minute>\d\d)(?<second>\d\d)?)?(?:[.,]\d+)?(?<zone>Z|[+-]\d\d(?:\d\d)?)$/i;

/** Returns undefined for a day or time that does not exist, which `Date` would roll over. */
export function toInstant(parts: DateParts): Date | undefined {
  const { year, month, day, hour = '0', minute = '0', second = '0', zone = '' } = parts;
  const two = (part = ''): string => part.padStart(2, '0');
  const local = `${year ?? ''}-${two(month)}-${two(day)}T${two(hour)}:${two(minute)}:${two(second)}`;
  const asUtc = new Date(`${local}Z`);
  if (Number.isNaN(asUtc.getTime()) || !asUtc.toISOString().startsWith(local)) return undefined;
  const [, sign, hours, minutes = '00'] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  const instant = sign ? new Date(`${local}${sign}${two(hours)}:${minutes}`) : asUtc;
  return Number.isNaN(instant.getTime()) ? undefined : instant;
}

/** LDAP's time, such as `20261123093000Z`. */
export function parseGeneralizedTime(text: string): Date | undefined {
  const parts = GENERALIZED_TIME.exec(text)?.groups;
  return parts && toInstant(parts);
}

/** Windows counts in steps of 100 ns from 1601. */
export function ofFileTime(digits: string): Date {
  return new Date(Date.UTC(1601, 0) + Number(BigInt(digits) / 10_000n));
}

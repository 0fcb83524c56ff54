import { LIMITS } from '../limits';
import { textOf } from './ber';

export interface Pair {
  readonly type: string;
  readonly value: string;
}

/** From the entry up to the root. Each level has one pair, or several that `+` joined. */
export type Dn = readonly (readonly Pair[])[];

/** Spaces, quotes and semicolons are RFC 2253's, which older clients still send. */
const PAIR =
  / *([a-z][a-z\d-]*|\d+(?:\.\d+)+) *=(?: *"((?:[^"\\]|\\.)*)" *|((?:[^,;+"<>\\\0]|\\.)*))([,;+]|$)/isy;
/** Each run of spaces is matched whole, because matching only the last takes quadratic time. */
const ESCAPE = /((?:\\[\da-f]{2})+)|\\(.)|( +$)| +/gis;

/** Parses a DN by RFC 4514. Returns undefined if the text is not a DN. */
export function parseDn(text: string | undefined): Dn | undefined {
  if (text === undefined || Buffer.byteLength(text) > LIMITS.dnBytes) return undefined;
  if (text.trim() === '') return [];
  const dn: Pair[][] = [];
  let level: Pair[] = [];
  for (PAIR.lastIndex = 0; ;) {
    const [, type, quoted, plain = '', separator] = PAIR.exec(text) ?? [];
    const value = unescape(quoted ?? plain.replace(/^ +/, ''));
    if (type === undefined || value === undefined) return undefined;
    level.push({ type, value });
    if (separator === '+') continue;
    dn.push(level);
    if (!separator) return dn;
    level = [];
  }
}

function unescape(written: string): string | undefined {
  const faults: string[] = [];
  const value = written.replace(ESCAPE, (whole, hex?: string, sign?: string, end?: string) => {
    if (hex === undefined && sign === undefined) return end ? '' : whole;
    const meant = hex
      ? textOf(Buffer.from(hex.replaceAll('\\', ''), 'hex'))
      : /[ "#+,;<=>\\]/.exec(sign ?? '')?.[0];
    if (meant === undefined) faults.push(whole);
    return meant ?? '';
  });
  return faults.length === 0 ? value : undefined;
}

export function formatDn(dn: Dn): string {
  const escape = (value: string): string =>
    value.replace(/["+,;<>\\]|^[ #]| $/g, '\\$&').replaceAll('\0', '\\00');
  return dn
    .map((level) => level.map(({ type, value }) => `${type}=${escape(value)}`).join('+'))
    .join(',');
}

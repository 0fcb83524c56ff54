import { normalForm } from '@passledger/domain';
import { formatDn, parseDn } from '../protocol/dn';

/** A syntax, and how its values are compared (RFC 4517). */
export interface Kind {
  readonly syntax: string;
  /** The name and OID of its equality rule. */
  readonly equality: readonly [string, string];
  readonly ordering?: string;
  readonly substrings?: string;
  /** Normalises a value for comparing and sorting. Returns undefined if the text is not valid. */
  readonly normal: (text: string) => string | number | undefined;
}

const syntax = (last: number): string => `1.3.6.1.4.1.1466.115.121.1.${last}`;

/** Applies the parts of RFC 4518 that matter here: Unicode normalisation and collapsing spaces. */
export function squeeze(text: string): string {
  return normalForm(text, 'NFKC').replace(/\s+/g, ' ');
}

export function fold(text: string): string {
  return squeeze(text).trim().toLowerCase();
}

const TIME = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)?(\d\d)?(?:[.,](\d+))?(Z|[+-]\d\d)(\d\d)?$/;

function millisecondsOf(text: string): number | undefined {
  const [, year, month, day, hour, minute, second, fraction = '0', zone, zoneMinutes = '00'] =
    TIME.exec(text) ?? [];
  const date = [year, month, day].join('-');
  const time = [hour, minute ?? '00', second ?? '00'].join(':');
  const whole = Date.parse(`${date}T${time}${zone === 'Z' ? zone : [zone, zoneMinutes].join(':')}`);
  const unit = second ? 1000 : minute ? 60_000 : 3_600_000;
  return zone && !Number.isNaN(whole) ? whole + Number(`0.${fraction}`) * unit : undefined;
}

function normalDn(text: string): string | undefined {
  const dn = parseDn(text)?.map((level) =>
    level.map(({ type, value }) => ({ type: type.toLowerCase(), value: fold(value) })),
  );
  return dn && formatDn(dn);
}

export const KINDS = {
  text: {
    syntax: syntax(15),
    equality: ['caseIgnoreMatch', '2.5.13.2'],
    ordering: 'caseIgnoreOrderingMatch',
    substrings: 'caseIgnoreSubstringsMatch',
    normal: fold,
  },
  exactText: {
    syntax: syntax(15),
    equality: ['caseExactMatch', '2.5.13.5'],
    normal: (text) => squeeze(text).trim(),
  },
  ascii: {
    syntax: syntax(26),
    equality: ['caseIgnoreIA5Match', '1.3.6.1.4.1.1466.109.114.2'],
    substrings: 'caseIgnoreIA5SubstringsMatch',
    normal: fold,
  },
  exactAscii: {
    syntax: syntax(26),
    equality: ['caseExactIA5Match', '1.3.6.1.4.1.1466.109.114.1'],
    normal: (text) => squeeze(text).trim(),
  },
  integer: {
    syntax: syntax(27),
    equality: ['integerMatch', '2.5.13.14'],
    ordering: 'integerOrderingMatch',
    normal: (text) => (/^-?\d+$/.test(text) ? Number(text) : undefined),
  },
  time: {
    syntax: syntax(24),
    equality: ['generalizedTimeMatch', '2.5.13.27'],
    ordering: 'generalizedTimeOrderingMatch',
    normal: millisecondsOf,
  },
  uuid: {
    syntax: '1.3.6.1.1.16.1',
    equality: ['UUIDMatch', '1.3.6.1.1.16.2'],
    ordering: 'UUIDOrderingMatch',
    normal: fold,
  },
  dn: { syntax: syntax(12), equality: ['distinguishedNameMatch', '2.5.13.1'], normal: normalDn },
  oid: { syntax: syntax(38), equality: ['objectIdentifierMatch', '2.5.13.0'], normal: fold },
} as const satisfies Record<string, Kind>;

const BY_RULE = new Map<string, Kind>(
  Object.values(KINDS).flatMap((kind) => kind.equality.map((rule) => [fold(rule), kind] as const)),
);

/** By the name or OID of its equality rule. */
export function kindOfRule(rule: string): Kind | undefined {
  return BY_RULE.get(fold(rule));
}

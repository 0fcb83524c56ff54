import { LOCALES, normalForm, type Locale } from '@passledger/domain';
import type { ImportedAccount } from '../row';
import { type SourceRecord, textOf, textsOf } from './fields';
import { plainDn } from './marks';
import { plainNumber } from './values';

export type Details = Partial<ImportedAccount>;
type Warn = (warning: string) => void;

/** Of several names, the one in the DN is the one that the account is known by. */
export function accountNameOf(record: SourceRecord): string | undefined {
  const names = textsOf(record, 'accountName');
  const inDn = names.length > 1 ? uidOf(textOf(record, 'dn') ?? '')?.toLowerCase() : undefined;
  return names.find((name) => name.toLowerCase() === inDn) ?? names[0];
}

export function uidOf(dn: string): string | undefined {
  return /^uid *=([^,+\\]+)(?:[,+]|$)/i.exec(dn)?.[1]?.trim();
}

/** `managers` maps a DN without a uid to its account name. `warn` is told what is left out. */
export function detailsOf(
  record: SourceRecord,
  managers: ReadonlyMap<string, string>,
  warn: Warn,
): Details {
  return {
    email: textOf(record, 'email'),
    givenName: nameOf(record, 'givenName'),
    familyName: nameOf(record, 'familyName'),
    recoveryEmail: textOf(record, 'recoveryEmail'),
    supervisor: textOf(record, 'supervisor') ?? managerOf(record, managers, warn),
    publicFacts: textsOf(record, 'publicFacts'),
    locale: localeOf(textOf(record, 'locale')),
    entryUuid: uuidOf(record, warn),
    posix: posixOf(record, warn),
  };
}

function nameOf(record: SourceRecord, field: 'givenName' | 'familyName'): string | undefined {
  const name = textOf(record, field);
  return name && normalForm(name, 'NFC');
}

function managerOf(
  record: SourceRecord,
  managers: ReadonlyMap<string, string>,
  warn: Warn,
): string | undefined {
  const dn = textOf(record, 'manager');
  if (dn === undefined) return undefined;
  const name = uidOf(dn) ?? managers.get(plainDn(dn));
  if (!name) warn('supervisor was left out: the manager is no account of this file.');
  return name;
}

/** Finds our locale for the same language. Without one, the account gets the default. */
function localeOf(languages = ''): Locale | undefined {
  const language = (tag: string): string | undefined => /^[a-z]+/.exec(tag.toLowerCase())?.[0];
  return LOCALES.find((locale) => language(locale) === language(languages));
}

function uuidOf(record: SourceRecord, warn: Warn): string | undefined {
  const cell = record.cells.get('entryUuid')?.[0];
  if (!cell) return undefined;
  const [, raw] = /^X'([\da-f]{32})'$/i.exec(cell.text) ?? [];
  const hex = raw ? ofGuidBytes(raw) : cell.text.replace(/[-{}]/g, '');
  const parts = /^([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})$/i.exec(hex);
  if (!parts) warn(`${cell.name} was left out: it is no UUID.`);
  return parts?.slice(1).join('-').toLowerCase();
}

/** Windows stores the first three groups of a GUID lowest byte first. */
function ofGuidBytes(hex: string): string {
  const bytes = Buffer.from(hex, 'hex');
  bytes.subarray(0, 4).swap32();
  bytes.subarray(4, 8).swap16();
  return bytes.toString('hex');
}

function posixOf(record: SourceRecord, warn: Warn): Details['posix'] {
  if (!record.cells.has('uidNumber')) return undefined;
  const numbers = (['uidNumber', 'gidNumber'] as const).map((field) =>
    plainNumber(textOf(record, field) ?? ''),
  );
  const [uidNumber, gidNumber] = numbers;
  const homeDirectory = textOf(record, 'homeDirectory');
  if (!homeDirectory || !numbers.every((text) => /^\d{1,10}$/.test(text))) {
    warn(
      'posix was left out: it needs a homeDirectory, and whole numbers for uidNumber and gidNumber.',
    );
    return undefined;
  }
  const loginShell = textOf(record, 'loginShell');
  return {
    uidNumber: Number(uidNumber),
    gidNumber: Number(gidNumber),
    homeDirectory,
    ...(loginShell && { loginShell }),
  };
}

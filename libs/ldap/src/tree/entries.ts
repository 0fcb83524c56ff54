import type { Instant } from '@passledger/domain';
import type { DirectoryPerson } from '@passledger/queries';
import { parseDn } from '../protocol/dn';
import { CONTROLS, EXTENSIONS, FEATURES } from '../protocol/oids';
import { BASE_CLASSES, SCHEMA_DN, type DirectoryTree, type TreeNode } from './directory-tree';
import { attributeType, SCHEMA_DESCRIPTIONS, type AttributeName, type ClassName } from './schema';

type Values = Partial<Record<AttributeName, readonly string[]>>;

export interface Entry {
  readonly dn: string;
  readonly values: Values;
}

export const PERSON_CLASSES: readonly ClassName[] = [
  'top',
  'person',
  'organizationalPerson',
  'inetOrgPerson',
];

/** In the LDAP password policy, this time means "locked until an administrator lifts it". */
const LOCKED_INDEFINITELY = '000001010000Z';

function entry(dn: string, values: Values): Entry {
  return { dn, values: { entryDN: [dn], subschemaSubentry: [SCHEMA_DN], ...values } };
}

function one(value: string | number | undefined): string[] {
  return value === undefined || value === '' ? [] : [String(value)];
}

function time(instant: Instant | null): string[] {
  return instant ? [`${instant.slice(0, 19).replace(/\D/g, '')}Z`] : [];
}

export function personEntry(tree: DirectoryTree, person: DirectoryPerson, system?: string): Entry {
  const { accountName: name, givenName, familyName, posix } = person;
  // The `person` class requires `cn` and `sn`, but an account need not have a personal name.
  const fullName = [givenName, familyName].filter(Boolean).join(' ') || name;
  return entry(tree.dnOf({ kind: 'person', name, system }), {
    objectClass: posix ? [...PERSON_CLASSES, 'posixAccount'] : PERSON_CLASSES,
    uid: [name],
    cn: [fullName],
    sn: [familyName || name],
    givenName: one(givenName),
    displayName: [fullName],
    mail: [person.email],
    preferredLanguage: one(person.locale),
    uidNumber: one(posix?.uidNumber),
    gidNumber: one(posix?.gidNumber),
    homeDirectory: one(posix?.homeDirectory),
    loginShell: one(posix?.loginShell),
    memberOf: person.systems.map((each) => tree.dnOf({ kind: 'group', name: each })),
    entryUUID: [person.entryUuid],
    createTimestamp: time(person.createdAt),
    modifyTimestamp: time(person.modifiedAt),
    pwdChangedTime: time(person.passwordChosenAt),
    pwdAccountLockedTime: person.isBarred ? [LOCKED_INDEFINITELY] : [],
  });
}

export function groupEntry(tree: DirectoryTree, name: string, members: readonly string[]): Entry {
  return entry(tree.dnOf({ kind: 'group', name }), {
    objectClass: ['top', 'groupOfNames'],
    cn: [name],
    member: members.map((each) => tree.dnOf({ kind: 'person', name: each })),
  });
}

/** Builds a container entry, such as `ou=people`, which has nothing but its name. */
export function branchEntry(tree: DirectoryTree, node: TreeNode): Entry {
  const dn = tree.dnOf(node);
  const { type = '', value = '' } = parseDn(dn)?.[0]?.[0] ?? {};
  const name = attributeType(type)?.name ?? 'ou';
  return entry(dn, { objectClass: ['top', ...one(BASE_CLASSES.get(name))], [name]: [value] });
}

export function rootEntry(tree: DirectoryTree, offersTls: boolean): Entry {
  return entry('', {
    objectClass: ['top'],
    namingContexts: [tree.base],
    supportedLDAPVersion: ['3'],
    supportedControl: Object.values(CONTROLS),
    supportedExtension: Object.values(EXTENSIONS).filter(
      (oid) => offersTls || oid !== EXTENSIONS.startTls,
    ),
    supportedFeatures: Object.values(FEATURES),
    vendorName: ['Passledger'],
  });
}

export const SCHEMA_ENTRY = entry(SCHEMA_DN, {
  objectClass: ['top', 'subentry', 'subschema'],
  cn: ['Subschema'],
  ...SCHEMA_DESCRIPTIONS,
});

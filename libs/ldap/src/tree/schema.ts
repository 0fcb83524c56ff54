import { KINDS, type Kind } from './rules';

export interface AttributeType {
  readonly name: AttributeName;
  readonly oid: string;
  readonly kind: Kind;
  readonly alias?: string;
  readonly single?: true;
  /** Returned only when it is asked for by name, or with `+`. */
  readonly operational?: true;
}

const { text, ascii, exactAscii, integer, time, uuid, dn, oid } = KINDS;
const [single, operational] = [true, true] as const;
const ROOT = '1.3.6.1.4.1.1466.101.120';
const POLICY = '1.3.6.1.4.1.42.2.27.8.1';

/** There is no `userPassword`, so no request can return or match one. */
const ATTRIBUTES = {
  objectClass: { oid: '2.5.4.0', kind: oid },
  cn: { oid: '2.5.4.3', kind: text, alias: 'commonName' },
  sn: { oid: '2.5.4.4', kind: text, alias: 'surname' },
  c: { oid: '2.5.4.6', kind: text, alias: 'countryName', single },
  o: { oid: '2.5.4.10', kind: text, alias: 'organizationName' },
  ou: { oid: '2.5.4.11', kind: text, alias: 'organizationalUnitName' },
  member: { oid: '2.5.4.31', kind: dn },
  givenName: { oid: '2.5.4.42', kind: text, alias: 'gn' },
  uid: { oid: '0.9.2342.19200300.100.1.1', kind: text, alias: 'userid' },
  mail: { oid: '0.9.2342.19200300.100.1.3', kind: ascii, alias: 'rfc822Mailbox' },
  dc: { oid: '0.9.2342.19200300.100.1.25', kind: ascii, alias: 'domainComponent', single },
  preferredLanguage: { oid: '2.16.840.1.113730.3.1.39', kind: text, single },
  displayName: { oid: '2.16.840.1.113730.3.1.241', kind: text, single },
  uidNumber: { oid: '1.3.6.1.1.1.1.0', kind: integer, single },
  gidNumber: { oid: '1.3.6.1.1.1.1.1', kind: integer, single },
  homeDirectory: { oid: '1.3.6.1.1.1.1.3', kind: exactAscii, single },
  loginShell: { oid: '1.3.6.1.1.1.1.4', kind: exactAscii, single },
  memberOf: { oid: '1.2.840.113556.1.2.102', kind: dn, operational },
  entryUUID: { oid: '1.3.6.1.1.16.4', kind: uuid, single, operational },
  entryDN: { oid: '1.3.6.1.1.20', kind: dn, single, operational },
  createTimestamp: { oid: '2.5.18.1', kind: time, single, operational },
  modifyTimestamp: { oid: '2.5.18.2', kind: time, single, operational },
  subschemaSubentry: { oid: '2.5.18.10', kind: dn, single, operational },
  pwdChangedTime: { oid: `${POLICY}.16`, kind: time, single, operational },
  pwdAccountLockedTime: { oid: `${POLICY}.17`, kind: time, single, operational },
  attributeTypes: { oid: '2.5.21.5', kind: text, operational },
  objectClasses: { oid: '2.5.21.6', kind: text, operational },
  namingContexts: { oid: `${ROOT}.5`, kind: dn, operational },
  supportedExtension: { oid: `${ROOT}.7`, kind: oid, operational },
  supportedControl: { oid: `${ROOT}.13`, kind: oid, operational },
  supportedLDAPVersion: { oid: `${ROOT}.15`, kind: integer, operational },
  supportedFeatures: { oid: '1.3.6.1.4.1.4203.1.3.5', kind: oid, operational },
  vendorName: { oid: '1.3.6.1.1.4', kind: text, single, operational },
} as const;

export type AttributeName = keyof typeof ATTRIBUTES;

export const ATTRIBUTE_TYPES: readonly AttributeType[] = Object.entries(ATTRIBUTES).map(
  ([name, type]) => ({ name: name as AttributeName, ...type }),
);

const BY_NAME = new Map(
  ATTRIBUTE_TYPES.flatMap((type) =>
    [type.name, type.alias ?? type.name, type.oid].map((name) => [name.toLowerCase(), type]),
  ),
);

/** Finds a type by name, alias or OID, in any case. Options such as `;binary` are not supported. */
export function attributeType(description: string): AttributeType | undefined {
  return BY_NAME.get(description.toLowerCase());
}

/** Each class lists only those of its standard attributes that an entry here can have. */
const CLASSES = {
  top: ['2.5.6.0', 'ABSTRACT MUST objectClass'],
  country: ['2.5.6.2', 'SUP top STRUCTURAL MUST c'],
  organization: ['2.5.6.4', 'SUP top STRUCTURAL MUST o'],
  organizationalUnit: ['2.5.6.5', 'SUP top STRUCTURAL MUST ou'],
  domain: ['0.9.2342.19200300.100.4.13', 'SUP top STRUCTURAL MUST dc'],
  person: ['2.5.6.6', 'SUP top STRUCTURAL MUST ( sn $ cn )'],
  organizationalPerson: ['2.5.6.7', 'SUP person STRUCTURAL'],
  inetOrgPerson: [
    '2.16.840.1.113730.3.2.2',
    'SUP organizationalPerson STRUCTURAL MAY ( displayName $ givenName $ mail $ preferredLanguage $ uid )',
  ],
  posixAccount: [
    '1.3.6.1.1.1.2.0',
    'SUP top AUXILIARY MUST ( cn $ uid $ uidNumber $ gidNumber $ homeDirectory ) MAY loginShell',
  ],
  groupOfNames: ['2.5.6.9', 'SUP top STRUCTURAL MUST cn MAY member'],
  subentry: ['2.5.17.0', 'SUP top STRUCTURAL MUST cn'],
  subschema: ['2.5.20.1', 'AUXILIARY MAY ( attributeTypes $ objectClasses )'],
} as const;

export type ClassName = keyof typeof CLASSES;

const CLASS_BY_OID = new Map<string, string>(
  Object.entries(CLASSES).map(([name, [id]]) => [id, name]),
);

/** A class may be asked for by its OID. */
export function className(nameOrOid: string): string {
  return CLASS_BY_OID.get(nameOrOid) ?? nameOrOid;
}

/** RFC 4512, section 4.1. */
export const SCHEMA_DESCRIPTIONS = {
  objectClasses: Object.entries(CLASSES).map(
    ([name, [id, rest]]) => `( ${id} NAME '${name}' ${rest} )`,
  ),
  attributeTypes: ATTRIBUTE_TYPES.map(({ name, alias, kind, ...type }) =>
    [
      `( ${type.oid} NAME ${alias ? `( '${name}' '${alias}' )` : `'${name}'`}`,
      `EQUALITY ${kind.equality[0]}`,
      kind.ordering && `ORDERING ${kind.ordering}`,
      kind.substrings && `SUBSTR ${kind.substrings}`,
      `SYNTAX ${kind.syntax}`,
      type.single && 'SINGLE-VALUE',
      type.operational && 'NO-USER-MODIFICATION USAGE directoryOperation',
      ')',
    ]
      .filter(Boolean)
      .join(' '),
  ),
};

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PRESETS } from '@passledger/domain';
import { accountName } from '../plan';
import { COST } from './argon2';

/** Where Debian's package puts things. */
export const SLAPD = '/usr/sbin/slapd';
const MODULES = '/usr/lib/ldap';
const SCHEMAS = '/etc/ldap/schema';

export const SUFFIX = 'dc=example,dc=edu';
export const MANAGER = `cn=manager,${SUFFIX}`;
export const POLICY = `cn=policy,${SUFFIX}`;

const { historySize, lockAfterFailures, lockMinutes, maxAgeDays } = PRESETS.anu;

export const POLICY_ENTRY = {
  objectClass: ['device', 'pwdPolicy'],
  cn: 'policy',
  pwdAttribute: 'userPassword',
  // OpenLDAP refuses the current password besides these, where Passledger counts it among them.
  pwdInHistory: String(historySize - 1),
  pwdLockout: 'TRUE',
  pwdMaxFailure: String(lockAfterFailures),
  pwdLockoutDuration: String(lockMinutes * 60),
  pwdMaxAge: String((maxAgeDays ?? 0) * 86_400),
};

export function isInstalled(): boolean {
  return [SLAPD, join(MODULES, 'argon2.so'), join(MODULES, 'ppolicy.so')].every(existsSync);
}

/** The mdb backend syncs each write unless it is told not to. */
export function configuration(folder: string, managerPassword: string): string {
  return `include ${SCHEMAS}/core.schema
include ${SCHEMAS}/cosine.schema
include ${SCHEMAS}/inetorgperson.schema
modulepath ${MODULES}
moduleload back_mdb
moduleload ppolicy
moduleload argon2 ${COST.replaceAll(',', ' ')}
password-hash {ARGON2}
loglevel 0

database mdb
directory "${folder}"
maxsize 8589934592
suffix ${SUFFIX}
rootdn ${MANAGER}
rootpw ${managerPassword}
index objectClass,uid,mail,entryUUID eq
access to attrs=userPassword by self write by anonymous auth
access to * by * read

overlay ppolicy
ppolicy_default ${POLICY}
`;
}

/** LDIF, for a load while the server is stopped. */
export function* people(count: number, hash: string): Iterable<string> {
  yield `dn: ${SUFFIX}\nobjectClass: domain\ndc: example\n\n`;
  for (let index = 0; index < count; index++) {
    const uid = accountName(index);
    yield `dn: uid=${uid},${SUFFIX}
objectClass: inetOrgPerson
uid: ${uid}
cn: Mira Okonkwo
displayName: Mira Okonkwo
givenName: Mira
sn: Okonkwo
mail: ${uid}@example.edu
userPassword: {ARGON2}${hash}

`;
  }
}

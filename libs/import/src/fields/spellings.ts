import type { Field } from './fields';

/** The keys that mean a field. Of several patterns, an earlier one is preferred to a later one. */
type Spellings = Partial<Record<Field, string[]>>;

export interface Meaning {
  field: Field;
  rank: number;
}

/** Directories use these names, and so do the CSV files that are exported from them. */
const EVERYWHERE: Spellings = {
  dn: ['dn|distinguishedname'],
  objectClass: ['objectclass'],
  entryUuid: ['entryuuid', 'ipauniqueid', 'objectguid', 'nsuniqueid', 'uuid|objectid'],
  uidNumber: ['uidnumber'],
  gidNumber: ['gidnumber'],
  homeDirectory: ['unixhomedirectory', 'homedirectory'],
  loginShell: ['loginshell'],
  otherKey: ['sambantpassword|ipanthash|unicodepwd|krbprincipalkey|authpassword'],

  suspended: [
    '(?:is|account|user|login)?(?:suspended|disabled|locked|blocked|inactive|archived|deactivated)' +
      '|lockedout|nsaccountlock|dspwpaccountdisabled|msdsuseraccountdisabled|block(?:credential|signin)',
  ],
  active: ['(?:is|account|user)?(?:active|enabled)'],
  status: ['(?:account|user|inetuser|new)?status|(?:workflow|account)state|状态'],
  deleted: ['(?:is)?(?:deleted|recycled)'],
  deletedAt: ['deleted(?:at|on|datetime)|(?:soft)?deletiontime(?:stamp)?'],
  roles: ['nsrole(?:dn)?'],
  userAccountControl: ['useraccountcontrol'],
  computedControl: ['msdsuseraccountcontrolcomputed'],
  sambaFlags: ['sambaacctflags'],
  ticketFlags: ['krbticketflags'],

  lockedAt: ['pwdaccountlockedtime|(?:account)?lockouttime'],
  lockedUntil: ['accountunlocktime|loginintruderresettime|lockeduntil'],
  intruderLock: ['lockedbyintruder'],
  failures: ['passwordretrycount'],

  startsAt: [
    '(?:account)?(?:startsat|startdate|validfrom)' +
      '|pwdstarttime|loginactivationtime|dspwpaccountactivationtime|krb5validstart',
  ],
  endsAt: [
    '(?:account)?(?:endsat|enddate|valid(?:until|to))|accountexpir(?:y|ation)(?:date)?' +
      '|accountexpires|pwdendtime|loginexpirationtime|dspwpaccountexpirationtime|krb5validend',
  ],
  accountEndsUnlessZero: ['krbprincipalexpiration|sambakickofftime'],

  passwordChangedAt: [
    'pwdchangedtime|pwdlastset|pwdupdatetime',
    '(?:password|pwd)(?:last)?(?:changed?|set|updated)(?:at|on|time|date)?' +
      '|last(?:password|pwd)change(?:d|(?:date)?time(?:stamp)?)?|krblastpwdchange|密码修改(?:时间|日期)',
    'lastchanged?|sambapwdlastset',
  ],
  passwordExpiresAt: [
    '(?:dspwp)?(?:password|pwd)expir(?:es|y|ation)(?:at|on|time|date)?|pwdtprexpireat|krb5passwordend',
  ],
  passwordEndsUnlessZero: ['krbpasswordexpiration|msdsuserpasswordexpirytimecomputed'],
  passwordExpired: ['passwordexpired|msdsuserpasswordexpired'],
  changeRequired: [
    'changerequired|mustchange(?:password)?|pwd(?:tpr)?reset|changepasswordat(?:next)?(?:signin|login|logon)' +
      '|(?:passwordprofile)?forcechangepasswordnext(?:signin|login)',
  ],
  shadowLastChange: ['shadowlastchange'],
  shadowMax: ['shadowmax'],
  shadowInactive: ['shadowinactive'],
  shadowExpire: ['shadowexpire'],
};

/** Builds a look-up from a heading's key to its field, with one format's own spellings added. */
export function vocabulary(own: Spellings): (key: string) => Meaning | undefined {
  const patterns = Object.entries({ ...EVERYWHERE, ...own }).flatMap(([field, spellings]) =>
    spellings.map((spelling, rank) => ({
      pattern: new RegExp(`^(?:${spelling})$`),
      meaning: { field: field as Field, rank },
    })),
  );
  return (key) => patterns.find(({ pattern }) => pattern.test(key))?.meaning;
}

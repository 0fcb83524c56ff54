import { read, SSHA } from '../testing/read-file';

const now = new Date('2026-12-21T12:00:00Z');
const entry = (lines: string, dn = 'uid=ada,dc=edu') =>
  `dn: ${dn}\nuid: ada\nmail: ada@example.edu\nuserPassword: ${SSHA}\n${lines}\n\n`;
const OTHER = 'dn: uid=bo,dc=edu\nuid: bo\nmail: bo@example.edu\n\n';
const ADA = { accountName: 'ada', email: 'ada@example.edu', passwordHash: SSHA };
const first = async (content: string, ...columns: string[]) =>
  (await read(content, { now, columns })).accounts[0];

const SUSPENDED = { suspended: true };
const NEW_YEAR = '2027-01-01T00:00:00.000Z';
const LONG_AGO = '1970-01-01T00:00:00.000Z';

describe("a directory's marks", () => {
  it.each<[string, object]>([
    ['userAccountControl: 66050', SUSPENDED],
    ['userAccountControl: 66048\naccountExpires: 9223372036854775807\nlockoutTime: 0', {}],
    ['accountExpires: 0', {}],
    ['accountExpires: 2650467743999999999', {}],
    ['userAccountControl: 514.0\naccountExpires: 0.0', SUSPENDED],
    ['accountExpires: 134432352000000000', { endsAt: NEW_YEAR }],
    ['lockoutTime: 134400000000000000', SUSPENDED],
    ['lockoutTime: 134400000000000000\nmsDS-User-Account-Control-Computed: 0', {}],
    ['pwdLastSet: 0', { changeRequired: true }],
    ['pwdAccountLockedTime: 20200101000000Z', SUSPENDED],
    ['pwdStartTime: 20270101000000Z', { startsAt: NEW_YEAR }],
    ['pwdEndTime: 20280101000000Z\nshadowExpire: 20819', { endsAt: NEW_YEAR }],
    [
      'pwdStartTime: 20280101000000Z\npwdEndTime: 20270101000000Z',
      { endsAt: NEW_YEAR, ...SUSPENDED },
    ],
    ['shadowExpire: -1\nshadowInactive: -1\nshadowMax: 99999', {}],
    ['shadowExpire: 0', { endsAt: LONG_AGO }],
    [
      'shadowLastChange: 20454\nshadowMax: 31\nshadowInactive: 7',
      {
        passwordChangedAt: '2026-01-01T00:00:00.000Z',
        passwordExpiresAt: '2026-02-01T00:00:00.000Z',
        ...SUSPENDED,
      },
    ],
    ['nsAccountLock;vucsn-6740a1b2000000010000: true', SUSPENDED],
    ['nsAccountLock;vucsn-1;vdcsn-2;deleted: true', {}],
    ['nsRoleDN: cn=nsManagedDisabledRole,dc=edu', SUSPENDED],
    ['accountUnlockTime: 19700101000000Z\npasswordRetryCount: 3', SUSPENDED],
    ['accountUnlockTime: 20200101000000Z\npasswordRetryCount: 3', {}],
    ['inetUserStatus: inactive', SUSPENDED],
    ['passwordExpirationTime: 19700101000000Z', { passwordExpiresAt: LONG_AGO }],
    [`passwordHistory: 20250101000000Z${SSHA}`, { previousPasswordHashes: [SSHA] }],
    ['krbPrincipalExpiration: 20270101000000Z', { endsAt: NEW_YEAR }],
    [
      'krbPasswordExpiration: 20270101000000Z\nkrbLastAdminUnlock: 20200101000000Z',
      { passwordExpiresAt: NEW_YEAR },
    ],
    ['krbTicketFlags: 192', SUSPENDED],
    ['sambaAcctFlags: [DU         ]', SUSPENDED],
    ['sambaAcctFlags: [UX         ]\nsambaKickoffTime: 2147483647', {}],
    ['sambaKickoffTime: 1798761600', { endsAt: NEW_YEAR }],
    ['ds-pwp-account-disabled: true', SUSPENDED],
    ['ds-pwp-account-expiration-time: 20270101000000.000Z', { endsAt: NEW_YEAR }],
    [
      `pwdHistory: 20250101000000.123Z#1.3.6.1.4.1.26027.1.3.1#${SSHA}`,
      { previousPasswordHashes: [SSHA] },
    ],
    ['loginDisabled: TRUE', SUSPENDED],
    ['loginActivationTime: 20270101000000Z', { startsAt: NEW_YEAR }],
    ['loginExpirationTime: 20270101000000Z', { endsAt: NEW_YEAR }],
    ['lockedByIntruder: TRUE\nloginIntruderResetTime: 20270101000000Z', SUSPENDED],
    ['lockedByIntruder: FALSE\nloginIntruderResetTime: 20270101000000Z', {}],
    [
      'objectGUID:: AAECAwQFBgcICQoLDA0ODw==',
      { entryUuid: '03020100-0504-0706-0809-0a0b0c0d0e0f' },
    ],
  ])('reads %j', async (lines, expected) => {
    expect(await first(entry(lines))).toEqual({ ...ADA, ...expected });
  });

  it.each([`!${SSHA}`, SSHA.replace('}', '}!'), `*LK*${SSHA}`])(
    'takes %s for a lock',
    async (hash) => {
      expect(await first(entry('').replace(SSHA, hash))).toEqual({ ...ADA, ...SUSPENDED });
    },
  );

  it('keeps the lock on a hash that cannot be used', async () => {
    const { rows } = await read(entry('').replace(SSHA, '{CRYPT}!$y$j9T$salt$digest'));
    expect(rows[0]).toMatchObject({
      account: SUSPENDED,
      warning: expect.stringContaining('without a password'),
    });
  });

  it('suspends a staged user, and the members of a disabled role', async () => {
    expect(await first(entry('', 'uid=ada,cn=staged users,cn=accounts,dc=edu'))).toMatchObject(
      SUSPENDED,
    );
    const roles =
      'dn: cn=nsDisabledRole,dc=edu\nobjectClass: nsNestedRoleDefinition\nnsRoleDN: cn=Left, dc=edu\n';
    expect(await first(entry('nsRoleDN: cn=left,dc=edu') + roles)).toMatchObject(SUSPENDED);
    const filtered = '\ndn: cn=left,dc=edu\nobjectClass: nsFilteredRoleDefinition\n';
    await expect(read(entry('') + roles + filtered)).rejects.toThrow('a filter decides');
  });

  it.each([
    ['objectClass: nsTombstone', undefined, 1],
    ['isDeleted: TRUE', undefined, 1],
    ['', 'uid=ada,cn=deleted users,cn=accounts,dc=edu', 1],
    ['', 'uid=ada,cn=users,cn=compat,dc=edu', 0],
    ['objectClass: computer', undefined, 0],
    ['sambaAcctFlags: [W          ]', undefined, 0],
  ])('skips an entry with %j at %s', async (lines, dn, deletedEntries) => {
    const file = await read(entry(lines, dn) + OTHER);
    expect(file).toMatchObject({
      accounts: [{ accountName: 'bo' }],
      skippedEntries: 1,
      deletedEntries,
    });
  });
});

describe('what looks like a status and is not understood', () => {
  const csv = (heading: string, value: string) =>
    `login,email,hash,${heading}\nada,ada@example.edu,${SSHA},${value}\n`;

  it.each([
    ['eduStatus', entry('eduStatus: L'), 'eduStatus=ignore', {}],
    ['x-lock', entry('x-lock: TRUE'), 'x-lock=suspended', SUSPENDED],
    [
      'Contract end',
      csv('Contract end', '2027-01-01'),
      'Contract end=endsAt',
      { endsAt: NEW_YEAR },
    ],
    ['Standing', csv('Standing', 'Terminated'), 'standing=status', SUSPENDED],
    ['State', csv('State', '0'), 'State=active', SUSPENDED],
    ['status', csv('status', '1'), 'status=suspended', SUSPENDED],
    ['status', csv('status', 'on leave'), 'status=status', SUSPENDED],
  ])('stops at %s until --column says what it is', async (name, content, column, expected) => {
    await expect(first(content)).rejects.toThrow(
      new RegExp(`Nothing was imported.*${name}.*--column`),
    );
    expect(await first(content, column)).toEqual({ ...ADA, ...expected });
  });

  it('does not stop at an empty column, or at the state of an address', async () => {
    expect(await first(csv('HR status,City,State', ',Canberra,ACT'))).toEqual(ADA);
  });

  it('refuses a row whose status is empty', async () => {
    expect(await first(csv('Enabled', ''))).toMatchObject({
      problem: expect.stringContaining('Enabled is empty'),
    });
  });

  it('refuses a --column that names no column or no field', async () => {
    await expect(first(csv('a', ''), 'b=ignore')).rejects.toThrow('not in the header');
    await expect(first(csv('a', ''), 'a=closed')).rejects.toThrow('HEADING=FIELD');
  });
});

import { read, SSHA } from './testing/read-file';

const csv = (row: Record<string, string>) =>
  [Object.keys(row), Object.values(row)]
    .map((cells) => cells.map((cell) => `"${cell}"`).join())
    .join('\r\n');
const email = 'ada@example.edu';
const ADA = { accountName: 'ada', email };
const CLOSED = { ...ADA, passwordHash: SSHA, suspended: true };

describe("a product's export", () => {
  it.each<[string, string, object]>([
    [
      'Get-ADUser',
      `#TYPE Microsoft.ActiveDirectory.Management.ADUser\r\n${csv({
        AccountExpirationDate: '1/1/2027 11:00:00 AM',
        accountExpires: '134432352000000000',
        City: '',
        Deleted: '',
        EmailAddress: email,
        Enabled: 'False',
        LockedOut: 'False',
        lockoutTime: '134400000000000000',
        mail: email,
        Name: 'Ada Silva',
        ObjectClass: 'user',
        PasswordLastSet: '2/3/2026 9:00:00 AM',
        PasswordNeverExpires: 'True',
        ProtectedFromAccidentalDeletion: 'False',
        pwdLastSet: '0',
        SamAccountName: 'ada',
        State: 'ACT',
        UserPrincipalName: 'a.silva@example.edu',
      })}`,
      { ...ADA, suspended: true, endsAt: '2027-01-01T00:00:00.000Z' },
    ],
    [
      'csvde',
      `DN,objectClass,sAMAccountName,mail,userAccountControl\nOU=a,organizationalUnit,,,\nCN=g,group,g,,\nCN=a,user,ada,${email},514`,
      { ...ADA, suspended: true },
    ],
    [
      'Entra',
      csv({ userPrincipalName: email, displayName: 'Ada', mail: email, accountEnabled: 'False' }),
      { accountName: email, email, suspended: true },
    ],
    [
      'Google Workspace',
      csv({
        'Last Name [Required]': 'Silva',
        'Email Address [Required]': email,
        'Password [Required]': '****',
        'Status [READ ONLY]': 'Archived',
        'New Status [UPLOAD ONLY]': '',
      }),
      { accountName: email, email, familyName: 'Silva', suspended: true },
    ],
    [
      'Canvas',
      csv({ user_id: 'S17', login_id: 'ada', ssha_password: SSHA, email, status: 'suspended' }),
      CLOSED,
    ],
    [
      'Drupal',
      csv({ uid: '17', name: 'ada', pass: SSHA, mail: email, login: '1790000000', status: '0' }),
      CLOSED,
    ],
    [
      'WordPress',
      csv({
        ID: '17',
        user_login: 'ada',
        user_pass: SSHA,
        user_email: email,
        user_activation_key: 'k',
        user_status: '0',
      }),
      { ...ADA, passwordHash: SSHA },
    ],
  ])('from %s is read as it stands', async (_, content, expected) => {
    expect((await read(content)).accounts).toEqual([expected]);
  });

  it('from ldifde has its names, its managers, and a list of what is ignored', async () => {
    const user = (name: string, more: string) =>
      `dn: CN=${name} S,DC=edu\nchangetype: add\nobjectClass: user\nuid: x${name}\nsAMAccountName: ${name}\nmail: ${email}\nuserAccountControl: 512\n${more}\n\n`;
    const file = await read(user('ada', 'manager: CN=bo S, DC=edu') + user('bo', 'title: Dean'));
    expect(file).toMatchObject({ ignoredColumns: ['title'], warnings: [] });
    expect(file.accounts).toEqual([
      { ...ADA, supervisor: 'bo' },
      { accountName: 'bo', email },
    ]);
  });

  it('with plain passwords can be taken without them', async () => {
    const file = await read(csv({ login: 'ada', email, password: 'Plain-secret-1' }), {
      dropPlainPasswords: true,
    });
    expect(file.rows).toEqual([
      { line: 2, account: ADA, warning: expect.stringContaining('without a password') },
    ]);
  });
});

describe('a dump by ldapsearch', () => {
  const start = `# extended LDIF\n\ndn: uid=ada\nuid: ada\nmail: ${email}\n\n`;
  const result = (text: string) => `# search result\nsearch: 2\nresult: ${text}\n`;

  it.each([
    ['hit a limit', start + result('4 Size limit exceeded')],
    ['has no result', start],
    ['lacks its last page', `${start + result('0 Success')}pagedresults: cookie=AgAAAA==\n`],
    ['ends with an error', `${start.replace('# extended LDIF', '')}Time limit exceeded (3)\n`],
  ])('is refused if it %s', async (_, content) => {
    await expect(read(content)).rejects.toThrow('incomplete');
  });

  it('is warned about, and lifts nothing, if it has no operational attributes', async () => {
    const file = await read(`${start}ref: ldap://example.edu/dc=other\n\n${result('0 Success')}`);
    expect(file).toMatchObject({
      accounts: [ADA],
      skippedEntries: 0,
      covers: [],
      warnings: [expect.stringContaining('"+"')],
    });
  });
});

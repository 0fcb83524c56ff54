import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { adoptHash, Hasher } from '@passledger/crypto';
import fc from 'fast-check';
import { read, SSHA } from '../testing/read-file';

const person = (...lines: string[]) =>
  ['dn: uid=ada,dc=example,dc=edu', 'uid: ada', 'mail: ada@example.edu', ...lines, ''].join('\n');

describe('a dump by slapcat of OpenLDAP 2.5 with ppolicy', () => {
  const dump = readFileSync(join(__dirname, '../testing/slapcat.ldif'));
  // Two wrong binds had just locked sam, for the policy's 15 minutes.
  const now = new Date('2026-12-21T05:20:00Z');

  it('gives the people and skips the rest', async () => {
    const file = await read(dump, { now });
    expect(file).toMatchObject({ format: 'ldif', rowCount: 4, skippedEntries: 3 });
    expect(file.accounts).toEqual([
      {
        accountName: 'zoe',
        email: 'zoe@example.edu',
        entryUuid: expect.stringMatching(/^bf22.{32}$/),
        givenName: 'Zoë',
        familyName: 'Müller',
        supervisor: 'wei',
        publicFacts: ['+61 2 5550 1234', '7000123'],
        passwordHash: expect.stringMatching(/^\{SSHA\}/),
        passwordChangedAt: '2026-12-21T05:18:50.000Z',
        previousPasswordHashes: [expect.any(String), expect.any(String)],
      },
      {
        accountName: 'wei',
        email: 'wei@example.edu',
        entryUuid: expect.stringMatching(/^bf22.{32}$/),
        givenName: '伟',
        familyName: '王',
        locale: 'zh-Hans',
        passwordHash: expect.stringMatching(/^\{ARGON2\}/),
        passwordChangedAt: '2026-11-23T09:30:00.000Z',
        suspended: true,
      },
      {
        accountName: 'sam',
        email: 'sam@example.edu',
        entryUuid: expect.stringMatching(/^bf22.{32}$/),
        familyName: 'Ng',
        passwordHash: expect.stringMatching(/^\{CRYPT\}\$6\$/),
        passwordChangedAt: '2026-11-23T00:00:00.000Z',
        suspended: true,
        changeRequired: true,
      },
      { line: 113, accountName: 'kit', problem: expect.stringContaining('plain text') },
    ]);
  });

  it('gives hashes that verify, the history newest first', async () => {
    const [zoe, wei, sam]: any[] = (await read(dump, { now })).accounts;
    const hasher = new Hasher({ cost: { memoryKiB: 64, passes: 1, lanes: 1 } });
    for (const [hash, password] of [
      ...[zoe, wei, sam].map((account) => [account.passwordHash, 'Grüne-Brücke-58']),
      [zoe.previousPasswordHashes[0], 'second-Password-2'],
      [zoe.previousPasswordHashes[1], 'first-Password-1'],
    ]) {
      expect(await hasher.verify((adoptHash(hash) as any).hash, password)).toBe(true);
    }
    await hasher.close();
  });

  it('is read the same with spaces at the ends of its lines', async () => {
    const padded = dump.toString().replaceAll('\n', '  \n');
    expect((await read(padded, { now })).rows).toEqual((await read(dump, { now })).rows);
  });

  it("drops a lock that has run out, and keeps an administrator's", async () => {
    const { accounts } = await read(dump, { now: new Date('2026-12-21T05:33:50Z') });
    expect(accounts[1]).toHaveProperty('suspended', true);
    expect(accounts[2]).not.toHaveProperty('suspended');
  });
});

describe('an LDIF entry', () => {
  it('may follow a version and comments, with CRLF, a photograph and a second uid', async () => {
    const photo = `jpegPhoto:: ${'AAAA\n '.repeat(40_000)}AAAA`;
    const entry = person(photo, '# A folded', ' comment', 'SN:Silva').replace(
      'uid: ada',
      'uid: as\nuid: ada',
    );
    const { rows } = await read(`# Export\nversion: 1\n\n${entry}`.replaceAll('\n', '\r\n'));
    expect(rows).toEqual([
      { line: 4, account: { accountName: 'ada', email: 'ada@example.edu', familyName: 'Silva' } },
    ]);
  });

  it.each([
    ['Line 4 is not valid base64', 'userPassword:: e1NT*SEF9'],
    ['Line 4 is not of the form', SSHA],
    ['never opened', 'userPassword:< file:///nowhere'],
    ['more than 64 KiB', `sn: ${'x'.repeat(70_000)}`],
    ['more than 32 KiB', `sn: ${'x'.repeat(40_000)}`],
    ['pwdChangedTime is not a date', 'pwdChangedTime: 20261131000000Z'],
    ['change record', 'changetype: modify'],
  ])('is refused alone with "%s"', async (cause, line) => {
    const { rows } = await read(`${person(line)}\n${person().replaceAll('ada', 'bo')}`);
    expect(rows).toMatchObject([
      { line: 1, accountName: 'ada', problem: expect.stringContaining(cause) },
      { account: { accountName: 'bo' } },
    ]);
    expect(JSON.stringify(rows)).not.toContain('SSHA');
  });

  it('reads the same at any width of folding', async () => {
    const name = fc.string({ unit: fc.constantFrom(...'a :#<é王🌲') }).map((text) => `N${text}n`);
    await fc.assert(
      fc.asyncProperty(name, fc.integer({ min: 4, max: 80 }), async (familyName, width) => {
        const text = person(
          `sn:: ${Buffer.from(familyName).toString('base64')}`,
          `userPassword: ${SSHA}`,
        );
        const { accounts } = await read(text.replace(new RegExp(`.{${width}}(?=.)`, 'g'), '$&\n '));
        expect(accounts).toEqual([
          { accountName: 'ada', email: 'ada@example.edu', familyName, passwordHash: SSHA },
        ]);
      }),
      { seed: 7, numRuns: 60 },
    );
  });
});

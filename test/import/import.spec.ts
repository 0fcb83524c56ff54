import { hash } from '@node-rs/argon2';
import { DAY } from '@passledger/domain';
import { FOREIGN_HASHES, PASSWORD } from '../../libs/crypto/src/hashing/testing/foreign-hashes';
import { SSHA } from '../../libs/import/src/testing/read-file';
import { importInto } from '../testing/import-command';
import { nthPassword, REAL_HASHING, World } from '../testing/world';

// The world's clock starts on 2 March 2026.
let world: World;
beforeEach(async () => (world = await World.start({ ...REAL_HASHING })));
afterEach(() => world.destroy());

const runImport = (content: string, ...flags: string[]) => importInto(world, content, ...flags);
const row = (name: string, hash = '', date = '') => `${name},${name}@example.edu,"${hash}",${date}`;
const csv = (...rows: string[]) => ['login,email,hash,password changed', ...rows].join('\n');
const passwordOf = async (name: string) =>
  (await world.must('GET', `/v1/accounts/${name}`)).password;

it('lets every kind of hash sign in, and replaces it once without moving a date', async () => {
  const hashes = Object.values(FOREIGN_HASHES);
  const result = await runImport(csv(...hashes.map((hash, n) => row(`u${n}`, hash, '2026-02-01'))));
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(result.stdout).toContain(`${hashes.length} imported, 0 already there, 0 refused.`);
  expect(await world.verify('u0', 'Not-the-password-1')).toBe('invalid');
  for (const name of hashes.map((_, n) => `u${n}`)) {
    expect([await world.verify(name, PASSWORD), await world.verify(name, PASSWORD)]).toEqual([
      'ok',
      'ok',
    ]);
    expect(
      (await world.events(name)).filter(({ type }) => type === 'PasswordRehashed'),
    ).toHaveLength(1);
    expect(await passwordOf(name)).toMatchObject({
      setAt: '2026-02-01T00:00:00.000Z',
      expiresAt: '2026-07-31T00:00:00.000Z',
    });
  }
  expect(await world.mails()).toEqual([]);
});

it('keeps an old password expired, and gives one with no date its grace period', async () => {
  await runImport(csv(row('old', SSHA, '2025-01-15'), row('undated', SSHA)));
  expect(await world.verify('old', PASSWORD)).toBe('expired');
  world.clock.advance(30 * DAY - 1);
  expect(await world.verify('undated', PASSWORD)).toBe('ok');
  world.clock.advance(1);
  expect(await world.verify('undated', PASSWORD)).toBe('expired');
});

it('reports the same bad rows in a dry run, which changes nothing', async () => {
  const file = csv(
    row('ada', SSHA),
    row('bo', SSHA, '2031-01-01'),
    row('ADA'),
    `cy,not-an-address,${SSHA}`,
    row('di', 'Plain-secret-1'),
    row('ed'),
  );
  const before = await world.events();
  const dry = await runImport(file, '--dry-run', '--issue-initial-passwords');
  expect(await world.events()).toEqual(before);
  expect(dry).toMatchObject({ status: 1, stdout: expect.stringContaining('2 to import') });
  expect(dry.stderr.trimEnd().split('\n')).toEqual([
    expect.stringMatching(/^Line 3 \(bo\): .*future/),
    'Line 4 (ADA): The account is already on line 2.',
    expect.stringMatching(/^Line 5 \(cy\): email/),
    expect.stringMatching(/^Line 6 \(di\): .*plain text/),
  ]);
  expect(dry.stderr).not.toMatch(/SSHA|Plain-secret/);

  const real = await runImport(file, '--json');
  expect(real).toMatchObject({ status: 1, stderr: '' });
  expect(JSON.parse(real.stdout)).toMatchObject({
    imported: 2,
    refused: 4,
    rows: [3, 4, 5, 6].map((line) => ({ line, outcome: 'refused' })),
  });
});

it('overwrites nothing when it is run again', async () => {
  const file = csv(row('ada', SSHA, '2026-02-01'));
  await runImport(file);
  const change = { currentPassword: PASSWORD, newPassword: nthPassword(1) };
  await world.must('POST', '/v1/accounts/ada/password', change);
  const before = await world.events('ada');
  expect(await runImport(file)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('0 imported, 1 already there'),
  });
  expect(await world.events('ada')).toEqual(before);
  expect(await world.verify('ada', nthPassword(1))).toBe('ok');
});

it('issues an initial password when asked, once, and only where there is none', async () => {
  const file = csv(row('ada', SSHA), row('bo'));
  await runImport(file, '--issue-initial-passwords');
  await runImport(file, '--issue-initial-passwords');
  expect((await world.mails()).map(({ to }) => to)).toEqual(['bo@example.edu']);
  expect(await world.verify('bo', await world.collect('bo'))).toBe('change-required');
});

it("carries over a directory's history, locks and demands", async () => {
  const entry = (uid: string, userPassword: string, more: string) =>
    `dn: uid=${uid}\nuid: ${uid}\nmail: ${uid}@example.edu\nuserPassword: ${userPassword}\n${more}\n\n`;
  const current = await hash(nthPassword(1));
  await runImport(
    entry('ada', current, `pwdHistory: 20250101000000Z#1.3#38#${SSHA}\nmanager: uid=cy,dc=edu`) +
      entry('bo', SSHA, 'pwdAccountLockedTime: 000001010000Z') +
      entry('cy', SSHA, 'pwdReset: TRUE\npreferredLanguage: zh-CN'),
  );
  const change = { currentPassword: nthPassword(1), newPassword: PASSWORD };
  expect((await world.call('POST', '/v1/accounts/ada/password', change)).body).toMatchObject({
    violations: [{ code: 'reused' }],
  });
  expect(await world.verify('bo', PASSWORD)).toBe('suspended');
  expect(await world.verify('cy', PASSWORD)).toBe('change-required');
});

it('opens no account that is disabled, deleted or outside its dates, and mails it no link', async () => {
  const entry = (uid: string, more: string) =>
    `dn: uid=${uid}\nuid: ${uid}\nmail: ${uid}@example.edu\n${more}\n\n`;
  const marks = {
    off: 'userAccountControl: 514',
    ended: 'pwdEndTime: 20260101000000Z',
    early: 'pwdStartTime: 20260401000000Z',
    tomb: 'objectClass: nsTombstone',
  };
  const file = Object.entries({ ...marks, ending: 'pwdEndTime: 20260310000000Z' })
    .map(([uid, mark]) => entry(uid, `${mark}\nuserPassword: ${SSHA}`))
    .concat(Object.entries(marks).map(([uid, mark]) => entry(`new-${uid}`, mark)));
  expect(await runImport(file.join(''), '--issue-initial-passwords')).toMatchObject({
    status: 0,
    stderr: '',
  });
  await world.settle();
  expect(await world.mails()).toMatchObject([
    { to: 'ending@example.edu', subject: 'Your account ends soon' },
  ]);
  const verdicts = () =>
    Promise.all(['off', 'ended', 'early', 'ending'].map((name) => world.verify(name, PASSWORD)));
  expect(await verdicts()).toEqual(['suspended', 'suspended', 'suspended', 'ok']);
  expect((await world.call('GET', '/v1/accounts/tomb')).status).toBe(404);
  world.clock.set('2026-04-01T00:00:00.000Z');
  expect(await verdicts()).toEqual(['suspended', 'suspended', 'ok', 'suspended']);
});

it('loses no account to a detail, and keeps what LDAP clients know it by', async () => {
  const entryUuid = 'bf2218da-9149-1041-9a43-6d566670b3bd';
  const entry = (uid: string, ...more: string[]) =>
    [`dn: uid=${uid}`, `uid: ${uid}`, `mail: ${uid}@example.edu`, ...more, '\n'].join('\n');
  const posix = (uidNumber: number) =>
    `uidNumber: ${uidNumber}\ngidNumber: 100\nhomeDirectory: /home/a`;
  const { status, stderr } = await runImport(
    entry('ada', `entryUUID: ${entryUuid}`, posix(1001), 'manager: uid=ada,dc=edu', 'mobile:') +
      entry('bo', "manager: uid=o'neil,dc=edu", posix(0), 'userPassword: {SASL}bo@EXAMPLE.EDU'),
  );
  expect(status).toBe(0);
  expect(stderr.trimEnd().split('\n')).toEqual([
    'Line 1 (ada): Warning: supervisor was left out: An account cannot be its own supervisor.',
    expect.stringMatching(
      /^Line 11 \(bo\): Warning: .*without a password.*supervisor was left.*posix was left/,
    ),
  ]);
  expect((await world.events('ada'))[0].data).toMatchObject({ entryUuid, supervisor: null });
  expect((await world.must('GET', '/v1/accounts/ada/details')).posix).toEqual({
    uidNumber: 1001,
    gidNumber: 100,
    homeDirectory: '/home/a',
  });
  expect((await passwordOf('bo')).state).toBe('none');
});

it("lets the old system's expiry shorten a password's life, and never lengthen it", async () => {
  const rows = ['short,2026-03-01', 'long,2030-01-01'].map(
    (each) => `${each},a@example.edu,${SSHA},2026-02-01`,
  );
  await runImport(['login,password expires,email,hash,password changed', ...rows].join('\n'));
  expect(await world.verify('short', PASSWORD)).toBe('expired');
  expect((await passwordOf('long')).expiresAt).toBe('2026-07-31T00:00:00.000Z');
});

it('holds a password to the standard at its first use, and gives a weak one the grace', async () => {
  await runImport(csv(row('kim', await hash('kim'), '2026-03-01')));
  expect(await world.verify('kim', 'kim')).toBe('ok');
  world.clock.advance(30 * DAY - 1);
  expect(await world.verify('kim', 'kim')).toBe('ok');
  expect(
    (await world.mails()).filter(({ subject }) => subject.includes('must be changed')),
  ).toHaveLength(1);
  world.clock.advance(1);
  expect(await world.verify('kim', 'kim')).toBe('expired');
});

it('is for administrators only', async () => {
  const hr = { url: world.url, adminKey: await world.keyFor('hr', 'provisioner') };
  await expect(importInto(hr, csv(row('ada', SSHA)))).rejects.toThrow('admin');
  expect((await world.call('GET', '/v1/accounts/ada')).status).toBe(404);
});

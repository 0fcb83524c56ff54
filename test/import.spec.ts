import { hash } from '@node-rs/argon2';
import { DAY } from '@passledger/domain';
import { Command } from 'commander';
import { addImport } from '../apps/cli/src/import';
import { FOREIGN_HASHES, PASSWORD } from '../libs/crypto/src/hashing/testing/foreign-hashes';
import { SSHA, withFile } from '../libs/import/src/testing/read-file';
import { nthPassword, REAL_HASHING, World } from './testing/world';

// The world's clock starts on 2 March 2026.
let world: World;
beforeEach(async () => {
  world = await World.start({ ...REAL_HASHING });
  jest.replaceProperty(process, 'env', {
    ...process.env,
    PASSLEDGER_URL: world.url,
    PASSLEDGER_API_KEY: world.adminKey,
  });
});
afterEach(async () => {
  jest.restoreAllMocks();
  await world.destroy();
});

async function runImport(content: string, ...flags: string[]) {
  const output = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    jest
      .spyOn(process[name], 'write')
      .mockImplementation((text) => Boolean((output[name] += text))),
  );
  try {
    const program = new Command();
    addImport(program);
    await withFile(content, (path) =>
      program.parseAsync(['import', path, ...flags], { from: 'user' }),
    );
    return { ...output, status: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

const row = (name: string, hash = '', date = '') => `${name},${name}@example.edu,"${hash}",${date}`;
const csv = (...rows: string[]) => ['login,email,hash,password changed', ...rows].join('\n');
const passwordOf = async (name: string) =>
  (await world.must('GET', `/v1/accounts/${name}`)).password;

it('lets every kind of hash sign in, and replaces it once without moving a date', async () => {
  const hashes = Object.values(FOREIGN_HASHES);
  const result = await runImport(csv(...hashes.map((hash, n) => row(`u${n}`, hash, '2026-02-01'))));
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(result.stdout).toContain(`${hashes.length} imported, 0 already there, 0 refused.`);
  for (const name of hashes.map((_, n) => `u${n}`)) {
    expect(await world.verify(name, 'Not-the-password-1')).toBe('invalid');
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

it('is for administrators only', async () => {
  process.env.PASSLEDGER_API_KEY = await world.keyFor('hr', 'provisioner');
  await expect(runImport(csv(row('ada', SSHA)))).rejects.toThrow('admin');
  expect((await world.call('GET', '/v1/accounts/ada')).status).toBe(404);
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KEYS, TestLog } from '../../libs/audit/src/testing/test-log';
import { passledger } from '../testing/executable';

const folder = mkdtempSync(join(tmpdir(), 'passledger-offline-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: string | Buffer) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** As `>` in Windows PowerShell saves it. */
const windows = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');

const log = new TestLog().onboard('ada');
const key = saved(
  'key.pem',
  windows(KEYS.publicKey.export({ type: 'spki', format: 'pem' }) as string),
);
const file = saved('log.jsonl', windows(log.lines().join('')));
const loaded = saved(
  'loaded.js',
  `process.on('exit', () => console.error(Object.keys(require.cache).join()));`,
);

it.each([
  [['verify', file], 'Intact. All 12 events'],
  [['check', file], 'No breach was found'],
  [['timeline', 'ada', '--file', file], '[password active]'],
])('runs audit %j with no setting, and without loading Nest', async (args, says) => {
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(loaded)}` };
  const { status, stdout, stderr } = await passledger(['audit', ...args, '--public-key', key], {
    env,
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining(says) });
  expect(stderr).toContain('verifier.js');
  expect(stderr).not.toContain('@nestjs');
});

it('fails with --strict alone for an unproven origin or a weaker policy', async () => {
  const weak = new TestLog();
  weak.amend({ minLength: 8 });
  const weakFile = saved('weak.jsonl', weak.lines().join(''));
  const check = (...args: string[]) => passledger(['audit', 'check', ...args]);

  expect(await check(file, '--strict', '--public-key', key)).toMatchObject({ status: 0 });
  expect(await check(file, '--strict')).toMatchObject({ status: 1 });
  expect(await check(weakFile)).toMatchObject({ status: 0 });
  const { status, stdout } = await check(weakFile, '--strict', '--public-key', key, '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).departures).toMatchObject([{ field: 'minLength', value: 8 }]);
});

it("exits with 1 on a breach, and keeps the log's text from steering the terminal", async () => {
  log.reset('bob', {}, { ...log.admin, id: 'ghost', name: 'x\u001b[2J\nKept' });
  const line = log.lineOf(log.change('ada'));
  const { status, stdout } = await passledger([
    'audit',
    'check',
    saved('breach.jsonl', log.lines().join('')),
  ]);
  expect({ status, stdout }).toEqual({
    status: 1,
    stdout: expect.stringContaining(`BREACH line ${line}, account-ada`),
  });
  expect(stdout).toContain('The client x?[2J?Kept was never registered.');
});

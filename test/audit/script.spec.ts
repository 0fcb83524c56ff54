import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { annexLines, ROW } from '../../libs/audit/src/testing/test-annex';
import { KEYS, TestLog } from '../../libs/audit/src/testing/test-log';
import { passledger } from '../testing/executable';

const ROOT = join(__dirname, '../..');
const [folder, checkout] = ['script', 'checkout'].map((name) =>
  mkdtempSync(join(tmpdir(), `passledger-${name}-`)),
);
const [script, file, annex, key] = [
  'passledger-audit.cjs',
  'log.jsonl',
  'annex.jsonl',
  'key.pem',
].map((name) => join(folder, name));

function bundle(root: string, output: string) {
  execFileSync(process.execPath, [join(root, 'scripts/bundle-audit.mjs'), output], {
    stdio: 'pipe',
  });
  return readFileSync(output);
}

/** No node_modules is near that folder, and Node refuses native modules. */
function run(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--no-addons', script, ...args], {
    cwd: folder,
    env: {},
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

beforeAll(() => {
  bundle(ROOT, script);
  const log = new TestLog().onboard('ada');
  log.reset('ada');
  writeFileSync(file, log.lines().join(''));
  writeFileSync(annex, annexLines(log.checkpoint(), [{ access: ROW }]).join(''));
  writeFileSync(key, KEYS.publicKey.export({ type: 'spki', format: 'pem' }));
  for (const part of ['apps/cli', 'libs', 'scripts', 'package.json', 'tsconfig.base.json'])
    cpSync(join(ROOT, part), join(checkout, part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'), 'junction');
});
afterAll(() => [folder, checkout].forEach((each) => rmSync(each, { recursive: true })));

it.each([
  [['verify', file]],
  [['check', file, '--strict']],
  [['verify', file, '--annex', annex]],
  [['reads', 'ada', '--file', file, '--annex', annex]],
  [['resets', '--file', file, '--csv']],
  [['accounts', '--as-of', '2026-01-06', '--file', file]],
  [['administrators', '--as-of', '2026-01-06', '--file', file, '--json']],
  [['timeline', 'ada', '--file', file, '--json']],
])('answers %j as `passledger audit` does', async (command) => {
  const args = [...command, '--public-key', key];
  const answer = run(...args);
  expect(answer.status).toBe(0);
  expect(answer).toEqual(await passledger(['audit', ...args]));
});

it('writes the report as a page, and knows its version', () => {
  expect(run('check', file, '--html', 'report.html').status).toBe(0);
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('Clause by clause');
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(run('--version').stdout).toBe(`${version}\n`);
});

it('holds no way to reach the service', () => {
  expect(run('timeline', 'ada')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("required option '--file <export>'"),
  });
  expect(readFileSync(script, 'utf8')).not.toMatch(/\bfetch\b|WebSocket|\bimport\(/);
});

it('is the same, byte for byte, when it is built in another folder', () => {
  expect(bundle(checkout, join(checkout, 'again.cjs')).equals(readFileSync(script))).toBe(true);
});

it.each(['node:https', 'better-sqlite3'])('is not built if it would load %s', (name) => {
  const entry = join(checkout, 'apps/cli/src/audit-script.ts');
  const source = readFileSync(entry, 'utf8');
  writeFileSync(entry, `import used from '${name}';\nconsole.log(used);\n${source}`);
  expect(() => bundle(checkout, join(checkout, 'bad.cjs'))).toThrow('must stand alone');
  writeFileSync(entry, source);
});

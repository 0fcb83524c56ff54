import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parsePublicKey } from '../signatures';
import { annexLines, ROW } from '../testing/test-annex';
import { bytesOf, KEYS, TestLog } from '../testing/test-log';
import { verifyExport, verifySinceExport } from './verify';

const inDocs = (path: string) => readFileSync(join(__dirname, '../../../../docs', path), 'utf8');
const sample = (name: string) => inDocs(`samples/${name}`);
const PEM = KEYS.publicKey.export({ type: 'spki', format: 'pem' }) as string;

const cwd = mkdtempSync(join(tmpdir(), 'passledger-format-'));
writeFileSync(join(cwd, 'verify.js'), /```js\n(.*?)```/s.exec(inDocs('export-format.md'))![1]!);
afterAll(() => rmSync(cwd, { recursive: true }));

/** How many events our verifier finds intact, and the page's, which shares no code with it. */
async function verdicts(text: string, pem: string) {
  writeFileSync(join(cwd, 'export.jsonl'), text);
  writeFileSync(join(cwd, 'key.pem'), pem);
  const { status, stdout } = spawnSync(process.execPath, ['verify.js', 'export.jsonl', 'key.pem'], {
    cwd,
    encoding: 'utf8',
  });
  const ours = await verifyExport(bytesOf([text]), { publicKey: parsePublicKey(pem) });
  return [ours.intact && ours.events, status === 0 && parseInt(stdout)];
}

it('can be verified by the program in docs/export-format.md', async () => {
  const text = new TestLog().onboard('ada').lines().join('');
  expect(await verdicts(text, PEM)).toEqual([12, 12]);
  expect(await verdicts(text.replace('"count":3', '"count":4'), PEM)).toEqual([false, false]);
});

it('has an annex that the second program there verifies', () => {
  const programs = [...inDocs('export-format.md').matchAll(/```js\n(.*?)```/gs)];
  const log = new TestLog();
  const note = { id: 'n', stream: 'account-ada', text: '护照' };
  const annex = annexLines(log.checkpoint(), [{ note }, { access: ROW }]);
  writeFileSync(join(cwd, 'both.js'), programs.map((match) => match[1]).join(''));
  writeFileSync(join(cwd, 'export.jsonl'), log.lines().join(''));
  writeFileSync(join(cwd, 'key.pem'), PEM);
  const outputFor = (lines: string[]) => {
    writeFileSync(join(cwd, 'annex.jsonl'), lines.join(''));
    const args = ['both.js', 'export.jsonl', 'key.pem', 'annex.jsonl'];
    return spawnSync(process.execPath, args, { cwd, encoding: 'utf8' }).stdout;
  };
  expect(outputFor(annex)).toContain('2 entries are intact');
  expect(outputFor(annex.toSpliced(2, 1))).not.toContain('entries');
});

it('counts unknown fields inside data, and does not mind them', async () => {
  const log = new TestLog();
  log.add('novelties', 'SomethingNew', { unknown: { deep: 1 } });
  const text = log.lines().join('');
  expect(await verdicts(text, PEM)).toEqual([4, 4]);
  const added = text.replace('"deep":1', '"deep":1,"more":2');
  expect(await verdicts(added, PEM)).toEqual([false, false]);
});

it.each([
  ['export.jsonl', 'first-key.pem', 4],
  ['export.jsonl', 'second-key.pem', false],
  ['rotated.jsonl', 'first-key.pem', 7],
  ['rotated.jsonl', 'second-key.pem', 7],
])('judges the sample %s with %s as the page says', async (file, key, events) => {
  expect(await verdicts(sample(file), sample(key))).toEqual([events, events]);
});

it('has samples of which one continues the other', async () => {
  const [later, earlier] = ['rotated.jsonl', 'export.jsonl'].map((name) => bytesOf([sample(name)]));
  const key = parsePublicKey(sample('first-key.pem'));
  expect(await verifySinceExport(later, earlier, key)).toMatchObject({ intact: true });
});

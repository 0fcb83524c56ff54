import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KEYS, TestLog } from '../testing/test-log';

it('can be verified by the program in docs/export-format.md, which shares no code with ours', () => {
  const page = readFileSync(join(__dirname, '../../../../docs/export-format.md'), 'utf8');
  const cwd = mkdtempSync(join(tmpdir(), 'passledger-format-'));
  writeFileSync(join(cwd, 'verify.js'), /```js\n(.*?)```/s.exec(page)![1]!);
  writeFileSync(join(cwd, 'key.pem'), KEYS.publicKey.export({ type: 'spki', format: 'pem' }));
  const run = (text: string) => {
    writeFileSync(join(cwd, 'export.jsonl'), text);
    return spawnSync(process.execPath, ['verify.js', 'export.jsonl', 'key.pem'], {
      cwd,
      encoding: 'utf8',
    });
  };

  const text = new TestLog().onboard('ada').lines().join('');
  expect(run(text)).toMatchObject({ status: 0, stdout: '12 events are intact\n' });
  expect(run(text.replace('"count":3', '"count":4')).status).toBe(1);
  rmSync(cwd, { recursive: true });
});

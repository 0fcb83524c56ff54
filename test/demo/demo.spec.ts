import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkExport } from '@passledger/audit';
import { PassledgerClient } from '@passledger/client';
import { Client } from 'ldapts';

const MAIN = join(__dirname, '../../dist/apps/demo/src/main.js');

let folder: string;
let child: ChildProcess;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'passledger-'))));
afterEach(() => {
  child.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true });
});

function demo(...flags: string[]) {
  // A service that read these would refuse to start, or leave a folder behind.
  const settings = {
    PASSLEDGER_STORE_URL: 'none',
    PASSLEDGER_SMTP_URL: 'none',
    PASSLEDGER_DATA_DIR: join(folder, 'data'),
  };
  child = spawn(process.execPath, [MAIN, ...flags], {
    env: { TMPDIR: folder, ...settings },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let text = '';
  child.stdout!.setEncoding('utf8').on('data', (more) => (text += more));
  const ended = once(child, 'close').then(([status]) => ({
    status,
    text,
    left: readdirSync(folder),
  }));
  const says = (words: string) =>
    new Promise<string>((resolve, reject) => {
      child.stdout!.on('data', () => text.includes(words) && resolve(text));
      void ended.then(() => reject(new Error(`It ended after: ${text}`)));
    });
  return { ended, says };
}

it("plays an account's life through its deadlines, and prints the stream and the reset log", async () => {
  const { status, text, left } = await demo().ended;
  expect({ status, left }).toEqual({ status: 0, left: [] });
  expect(text).toMatch(
    /link-gone[^]*minimum-age[^]*reused[^]*\. locked[^]*a minute to go\n.* ok\n[^]*\. expired/,
  );
  expect(text).toMatch(
    /event stream[^]*InitialPasswordIssued[^]*PasswordChanged[^]*AssistedResetPerformed/,
  );
  expect(text.match(/(?<=A signal reaches.* )\S+$/gm)).toEqual([
    'password.expired',
    'account.locked',
    'password.reset',
    'password.expired',
  ]);
  expect(text).toMatch(/reset log\n.*\n.*assisted +photo-id +service-desk.*\n.*expired-password/);
});

it('cleans up when it is interrupted before it serves', async () => {
  const { ended, says } = demo('--serve');
  await says('Playing');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 0,
    left: [],
    text: expect.not.stringContaining('portal'),
  });
});

it('serves a university whose history keeps the procedure, until Ctrl-C', async () => {
  const { ended, says } = demo('--serve');
  const text = await says('Ctrl-C');
  const [, url, keyFile] = /PASSLEDGER_URL=(\S+) .*cat (.+)\)/.exec(text)!;
  const admin = new PassledgerClient({ url, key: readFileSync(keyFile, 'utf8').trim() });

  const askedAt = Date.now();
  const { generatedAt, accounts, resets, upcomingExpiries } = await admin.getDashboard();
  expect(Date.parse(generatedAt)).toBeGreaterThanOrEqual(askedAt);
  expect(Date.parse(generatedAt)).toBeLessThanOrEqual(Date.now());
  expect(accounts).toMatchObject({ total: 302, locked: 3, suspended: 5 });
  expect([resets.byKind.length, resets.byOperator.length]).toEqual([3, 3]);
  expect(upcomingExpiries.filter(({ count }) => count === 0)).toEqual([]);

  const signIns = [...text.matchAll(/^ {2}\w+ +(\w+) +(\S+-\d+)$/gm)];
  expect(signIns).toHaveLength(7);
  for (const [, accountName, password] of signIns) {
    expect((await admin.signIn({ accountName, password })).pending).toEqual([]);
  }
  const [, ldapUrl, dn, password] = /ldapwhoami -x -H (\S+) -D (\S+) -w '(.+)'/.exec(text)!;
  await expect(new Client({ url: ldapUrl }).bind(dn, password)).resolves.toBeUndefined();
  expect(await checkExport(admin.exportLog())).toMatchObject({ compliant: true });

  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 0, left: [] });
}, 240_000);

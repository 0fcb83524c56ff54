import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { PassledgerClient } from '@passledger/client';
import { after, DAY } from '@passledger/domain';
import ts from 'typescript';
import { version } from '../../package.json';
import { PASSWORD, World } from '../testing/world';

const ROOT = join(__dirname, '../..');
/** A backend's project, which has installed the client and nothing else. */
let cwd: string;
const run = (program: string, ...args: string[]) => promisify(execFile)(program, args, { cwd });

beforeAll(async () => {
  cwd = mkdtempSync(join(tmpdir(), 'passledger-'));
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  await run(process.execPath, join(ROOT, 'scripts/pack-client.mjs'));
  const tarball = `./passledger-client-${version}.tgz`;
  await run('npm', 'install', '--offline', '--no-audit', '--prefix', cwd, tarball);
});
afterAll(() => rmSync(cwd, { recursive: true }));

it('installs one package, which CommonJS can load too', async () => {
  const installed = readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'));
  expect(installed).toEqual(['@passledger']);
  const script = "require('@passledger/client').PassledgerClient.name";
  expect((await run(process.execPath, '-p', script)).stdout).toBe('PassledgerClient\n');
});

it('narrows signals and events by type, and compiles code for the untyped events of 1.1', () => {
  const file = join(cwd, 'typed.mts');
  writeFileSync(
    file,
    `import { PassledgerClient, type LogEvent, type Page } from '@passledger/client';
    const client = new PassledgerClient({ url: '' });

    for await (const signal of client.followSignals({ type: ['password.compromised'] })) {
      signal.data.accountName satisfies string;
      // @ts-expect-error
      signal.data.revoked;
      switch (signal.type) {
        case 'password.compromised': signal.data.revoked satisfies boolean; break;
        case 'account.suspended': signal.data.systems satisfies string[] | null;
      }
    }
    for await (const event of client.listEvents()) {
      switch (event.type) {
        case 'PasswordChanged':
          event.data.expiresAt satisfies string | null;
          // @ts-expect-error
          event.data.expiresAt satisfies string;
          break;
        case 'CompromiseReported': event.data.revoked satisfies boolean;
      }
    }

    interface Stored extends LogEvent { seen?: boolean }
    const page: Page<LogEvent> = await client.listAccountEvents('ann');
    for await (const event of client.followEvents()) {
      const copy: Stored = { ...event, type: String(page.next), data: { any: 1 } };
      const data: Record<string, unknown> = event.data;
      let type = event.type;
      type = copy.type;
      console.log(data, event.data.hashId, event.data[type], event.data as { mine: number });
      if (event.type === 'ClientCreated') event.data.name satisfies string;
      if (event.type === 'NotYetInvented') console.log(event.data.field as string);
      if (event.type === 'StaffRolesAssigned') console.log(event.data.roles as string[], event.data.other);
    }`,
  );
  const program = ts.createProgram([file], {
    strict: true,
    noUncheckedIndexedAccess: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
    skipDefaultLibCheck: true,
  });
  const errors = ts.getPreEmitDiagnostics(program);
  expect(
    errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
  ).toEqual([]);
});

it('runs the example, which ends sessions on a compromise, a suspension and an end date', async () => {
  const world = await World.start();
  copyFileSync(join(ROOT, 'examples/end-sessions.mjs'), join(cwd, 'example.mjs'));
  const key = await world.keyFor('learning', 'verifier', 'subscriber');
  const example = spawn(process.execPath, ['example.mjs'], {
    cwd,
    env: { PASSLEDGER_URL: world.url, PASSLEDGER_API_KEY: key, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(example, 'exit');
  try {
    const lines = createInterface(example.stdout)[Symbol.asyncIterator]();
    const nextLine = async (): Promise<string> => (await lines.next()).value;
    const url = `http://127.0.0.1:${(await nextLine()).replace('Port ', '')}`;
    const tokens: string[] = [];
    for (const accountName of ['ada', 'bo', 'cy', 'di']) {
      await world.onboard(accountName);
      const body = JSON.stringify({ accountName, password: PASSWORD });
      tokens.push(await (await fetch(url, { method: 'POST', body })).text());
    }
    const visits = () =>
      Promise.all(
        tokens.map(async (authorization) =>
          (await fetch(url, { headers: { authorization } })).text(),
        ),
      );
    expect(await visits()).toEqual(['Hello, ada.', 'Hello, bo.', 'Hello, cy.', 'Hello, di.']);

    const admin = new PassledgerClient({ url: world.url, key: world.adminKey });
    await admin.suspendAccess('di', { reason: 'Misuse.', systems: ['library'] });
    await admin.reportCompromise('ada', { reason: 'Phished.' });
    await admin.suspendAccess('bo', { reason: 'Misuse.' });
    await admin.updateAccount('cy', { endsAt: after(world.clock.now(), DAY) });
    world.clock.advance(DAY);
    await world.background.announcements.wake();

    expect([await nextLine(), await nextLine(), await nextLine()]).toEqual([
      'password.compromised: ended the sessions of ada',
      'account.suspended: ended the sessions of bo',
      'account.ended: ended the sessions of cy',
    ]);
    expect(await visits()).toEqual(['Sign in.', 'Sign in.', 'Sign in.', 'Hello, di.']);
  } finally {
    example.kill();
    await exited;
    await world.destroy();
  }
});

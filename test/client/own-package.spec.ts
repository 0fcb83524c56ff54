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

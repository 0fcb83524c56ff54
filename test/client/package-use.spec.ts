import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { version } from '../../package.json';
import { passledger } from '../testing/executable';
import { World } from '../testing/world';

let world: World;
let env: Record<string, string>;
const inFolder = (name: string, content: string) => {
  writeFileSync(join(world.dataDir, name), content);
  return join(world.dataDir, name);
};

beforeAll(async () => {
  world = await World.start();
  mkdirSync(join(world.dataDir, 'node_modules'));
  symlinkSync(join(__dirname, '../..'), join(world.dataDir, 'node_modules/passledger'));
  const listModules = inFolder(
    'list-modules.cjs',
    "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  );
  env = {
    PASSLEDGER_URL: world.url,
    PASSLEDGER_API_KEY: world.adminKey,
    NODE_OPTIONS: `--require ${listModules}`,
  };
});
afterAll(() => world.destroy());

const node = (name: string, source: string) =>
  promisify(execFile)(process.execPath, [inFolder(name, source)], { env });

describe('passledger/client', () => {
  const use = `new PassledgerClient({ url: process.env.PASSLEDGER_URL }).getPolicy()
    .catch((error) => console.log(error instanceof ProblemError, error.code));`;

  it.each([
    ['use.mjs', "import { PassledgerClient, ProblemError } from 'passledger/client';"],
    ['use.cjs', "const { PassledgerClient, ProblemError } = require('passledger/client');"],
  ])('works from %s, and loads nothing of the server', async (name, head) => {
    const { stdout, stderr } = await node(name, head + use);
    expect(stdout).toBe('true invalid-credentials\n');
    const foreign = stderr
      .trim()
      .split('\n')
      .filter((path) => !/libs\/client\/|\.cjs$/.test(path));
    expect(foreign).toEqual([]);
  });

  it('is all that the package exports', async () => {
    await expect(node('deep.cjs', "require('passledger/dist/apps/server/src')")).rejects.toThrow(
      'ERR_PACKAGE_PATH_NOT_EXPORTED',
    );
  });

  it('has declarations for both, which need no other package', () => {
    const source = `import { PassledgerClient, type Account } from 'passledger/client';
      const client = new PassledgerClient({ url: '' });
      export const account: Promise<Account> = client.getAccount('ann');
      client.registerAccount({ accountName: 'ann' });`;
    const files = ['typed.mts', 'typed.cts'].map((name) => inFolder(name, source));
    const program = ts.createProgram(files, {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      types: [],
      skipDefaultLibCheck: true,
    });
    const errors = ts
      .getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
    expect(errors).toEqual(Array(2).fill(expect.stringContaining("'email' is missing")));
  });
});

describe('the executable', () => {
  const run = (line: string, more = {}) =>
    passledger(line.split(' '), { env: { ...env, NODE_OPTIONS: '', ...more } });

  it('tells its version', async () => {
    expect(await run('--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  });

  it('loads neither Nest nor a store to call the service', async () => {
    const { status, stderr } = await passledger(['policy', 'show'], { env });
    expect(status).toBe(0);
    expect(stderr).toContain('commander');
    expect(
      stderr.split('\n').filter((path) => /@nestjs|sqlite|@eventstore|fastify/.test(path)),
    ).toEqual([]);
  });

  it('passes the CSV of the reset log on as it is', async () => {
    expect((await run('resets --csv')).stdout).toMatch(/^\ufeff"date","time",.*"eventId"\r\n$/);
  });

  it.each([
    [{}, 'There is no such account. (not-found)'],
    [{ PASSLEDGER_API_KEY: ' ' }, 'Set PASSLEDGER_API_KEY.'],
    [{ PASSLEDGER_API_KEY: 'plk_wrong' }, 'Check PASSLEDGER_API_KEY. (invalid-credentials)'],
    [{ PASSLEDGER_API_KEY: 'two words' }, 'PASSLEDGER_API_KEY must be one word'],
    [{ PASSLEDGER_URL: 'no scheme' }, 'PASSLEDGER_URL must be an http or https address'],
  ])('fails with the cause, given %j', async (settings, cause) => {
    expect(await run('account show nobody --json', settings)).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });
});

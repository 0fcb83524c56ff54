import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { Deployment, useDeployments } from '../testing/deployment';
import { BOUND_BY_FILE_MODES } from '../testing/executable';
import { World } from '../testing/world';
import { expectSoundData } from './invariants';

const deploy = useDeployments();
const original = new Deployment({ PASSLEDGER_STORE_URL: '' });
let service: Deployment;
let answers: unknown;

const ask = (of: World) =>
  Promise.all(
    ['/v1/accounts?limit=1000', '/v1/audit/resets', '/v1/accounts/ada/history', '/v1/clients'].map(
      async (path) => {
        const { items, next } = await of.must('GET', path);
        // Asking is itself a use of the key.
        return { items: items.map((item: object) => ({ ...item, lastUsedAt: undefined })), next };
      },
    ),
  );

beforeAll(async () => {
  await original.start();
  await original.onboard('ada');
  await original.onboard('bo');
  await original.reset('bo');
  await Promise.all(Array.from({ length: 200 }, (_, n) => original.register(`u${n}`)));
  answers = await ask(original);
  await original.stop();
});
afterAll(() => original.destroy());
beforeEach(() => {
  service = deploy();
  cpSync(original.dataDir, service.dataDir, { recursive: true });
});

it('keeps every file from other users', () => {
  const modes = readdirSync(original.dataDir).map((name) => statSync(original.file(name)).mode);
  expect(new Set(modes.map((mode) => mode & 0o077))).toEqual(new Set([0]));
});

describe('a start that cannot be safe', () => {
  /** Each fault returns what undoes it. */
  const mode = (name: string, wrong: number) => () => {
    chmodSync(service.file(name), wrong);
    return () => chmodSync(service.file(name), 0o700);
  };
  const content = (name: string, wrong?: string) => () => {
    if (wrong === undefined) rmSync(service.file(name));
    else writeFileSync(service.file(name), wrong);
    return () => {
      const left = existsSync(service.file(name))
        ? readFileSync(service.file(name), 'utf8')
        : undefined;
      expect(left).toBe(wrong);
      cpSync(original.file(name), service.file(name));
    };
  };

  it.each([
    ['a read-only folder', mode('.', 0o500), /PASSLEDGER_DATA_DIR\) cannot be written/],
    ['a read-only store', mode('ledger.db', 0o400), /cannot be written: .*ledger\.db/],
    ['a newer format', content('format.json', '{"format":2}'), /format 2.*Upgrade/],
    ['a missing master key', content('master.key'), /master\.key is missing/],
    ['a wrong master key', content('master.key', randomBytes(32).toString('hex')), /not the one/],
    ['an empty master key', content('master.key', ''), /is not a master key/],
    ['a missing store', content('ledger.db'), /holds no ledger\.db/],
    ['an emptied store', content('ledger.db', ''), /holds no ledger\.db/],
    ['a garbled store', content('ledger.db', 'x'.repeat(5000)), /ledger\.db .*is damaged.*backup/],
  ])('is refused in one line, and loses nothing: %s', async (_, cause, message) => {
    const undo = cause();
    const { status, stderr } = await service.run(['serve'], { through: BOUND_BY_FILE_MODES });
    undo();
    expect(stderr).toMatch(message);
    expect([status, stderr.split('\n').length]).toEqual([1, 2]);
    expect(
      readFileSync(service.file('ledger.db')).equals(readFileSync(original.file('ledger.db'))),
    ).toBe(true);
  });

  it('is refused to a backup too, when the folder is read-only', async () => {
    const undo = mode('.', 0o500)();
    const args = ['backup', '--out', deploy().file('backup')];
    const { stderr } = await service.run(args, { through: BOUND_BY_FILE_MODES });
    undo();
    expect(stderr).toContain('must be able to write in the data folder');
  });

  it('is refused to a second process, and the first goes on', async () => {
    await service.start();
    for (const command of ['serve', 'rebuild']) {
      expect(await service.run([command])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('Another Passledger process'),
      });
    }
    await service.register('later');
    expect(await service.verify('ada')).toBe('ok');
  });
});

describe('a damaged projection file', () => {
  const replace = (from: string, to: string) => (file: Buffer) => {
    expect(file.includes(from)).toBe(true);
    return Buffer.from(file.toString('latin1').replaceAll(from, to), 'latin1');
  };

  it.each<[string, (file: Buffer) => Buffer | undefined]>([
    ['a garbage header', (file) => file.fill('garbage', 0, 100)],
    ['a header that forbids writing', (file) => file.fill(9, 18, 19)],
    ['a header of an unknown format', (file) => file.fill(9, 47, 48)],
    ['garbage in its middle pages', (file) => file.fill('garbage', 4 * 4096, file.length - 4096)],
    ['zeros in its later pages', (file) => file.fill(0, Math.ceil(file.length / 8192) * 4096)],
    ['a garbled checkpoint', replace('{"id"', '{"id!')],
    ['a garbled column name', replace('cause_id', 'cause_xd')],
    ['its end cut off', (file) => file.subarray(0, file.length / 2 + 100)],
    ['nothing in it', () => Buffer.alloc(0)],
    ['been deleted', () => undefined],
  ])('is rebuilt when it has %s', async (_, damage) => {
    const path = service.file('projections.db');
    const damaged = damage(readFileSync(path));
    if (damaged) writeFileSync(path, damaged);
    else rmSync(path);

    const world = new World(service.env, service.clock, service.dataDir);
    world.clock.set(new Date().toISOString());
    world.adminKey = original.adminKey;
    await world.start();
    try {
      expect(await Promise.all([1, 2, 3].map(() => ask(world)))).toEqual(Array(3).fill(answers));
      await world.reset('ada');
      await expectSoundData(world);
    } finally {
      await world.stop();
    }
  });
});

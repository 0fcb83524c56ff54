import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { gzipSync } from 'node:zlib';
import { restoreBackup, takeBackup } from '@passledger/server';
import { eventually } from '../../libs/storage/src/testing/stores';
import { Deployment, useDeployments } from '../testing/deployment';
import { Passledger } from '../testing/executable';
import { onLinux } from '../testing/on-linux';
import { inDatabase } from './sealed-bytes';

const deploy = useDeployments();
const source = new Deployment({ PASSLEDGER_STORE_URL: '' });
const backup = source.file('first.backup');
const registered: string[] = [];
let taken: { status: number | null; stdout: string };
let beforeBackup: number;
let session: string;

function emptyTarget() {
  const target = deploy({ PASSLEDGER_MASTER_KEY_FILE: source.file('master.key') });
  target.adminKey = source.adminKey;
  return target;
}

beforeAll(async () => {
  await source.start();
  session = await source.onboard('ada', { givenName: 'Ada' });
  await source.onboard('leaver');
  let writing = true;
  const writer = (async () => {
    while (writing) registered.push((await source.register(`u${registered.length}`)).accountName);
  })();
  await source.verify('ada');
  beforeBackup = registered.length;
  taken = await source.run(['backup', '--out', backup]);
  writing = false;
  await writer;
  await source.must('DELETE', '/v1/accounts/leaver');
});
afterAll(() => source.destroy());

describe('backup', () => {
  it('writes a private file without the master key, and says so', () => {
    expect(taken.status).toBe(0);
    expect(taken.stdout).toContain('The master key is not in the backup');
    expect(statSync(backup).mode & 0o777).toBe(0o600);
    const key = readFileSync(source.file('master.key'), 'utf8').trim();
    for (const secret of [key, Buffer.from(key, 'base64'), source.adminKey, 'ada@example.edu']) {
      expect(readFileSync(backup).includes(secret)).toBe(false);
    }
  });

  it('keeps to format 1 as the manual gives it', () => {
    inDatabase(backup, (file) => {
      const rows = (query: string) => file.prepare(query).raw().all();
      const events = rows('SELECT position, stream, revision, body FROM events ORDER BY 1');
      const entries = rows(
        'SELECT shelf, id, owner, version, hex(sealed) FROM vault ORDER BY 1, 2',
      );
      const text = [...events, ...entries].map((row) => `${JSON.stringify(row)}\n`).join('');
      expect(
        JSON.parse(file.prepare('SELECT manifest FROM backup').pluck().get() as string),
      ).toEqual({
        format: 1,
        takenAt: expect.stringMatching(/^\d{4}-.*Z$/),
        events: events.length,
        vaultEntries: entries.length,
        digest: createHash('sha256').update(text).digest('hex'),
      });
    });
  });

  it('never overwrites', () => {
    const before = readFileSync(backup);
    expect(() => takeBackup(source.settings, backup)).toThrow('never overwrites');
    expect(readFileSync(backup).equals(before)).toBe(true);
  });

  onLinux('leaves no file when the disk fills up', async () => {
    mkdirSync(source.file('small'));
    const args = ['backup', '--out', source.file('small/b')];
    const { status, stderr } = await source.run(args, { through: ['prlimit', '--fsize=9000'] });
    expect([status, stderr]).toEqual([1, expect.stringContaining('No backup was written')]);
    expect(readdirSync(source.file('small'))).toEqual([]);
  });

  it("points to EventStoreDB's own procedure", () => {
    const settings = { ...source.settings, storeUrl: 'esdb://127.0.0.1:1' };
    expect(() => takeBackup(settings, source.file('no'))).toThrow('"Backup and restore"');
  });
});

describe('restore', () => {
  it('brings back one moment of a busy service, without its sessions', async () => {
    const target = emptyTarget();
    const { status, stdout } = await target.run(['restore', backup]);
    expect(status).toBe(0);
    expect(stdout).toContain('used recovery codes, removed second factors');
    await target.start();

    const { events } = inDatabase(backup, (file) =>
      file.prepare<[], any>('SELECT count(*) AS events FROM events').get(),
    );
    const log = (await target.events()).slice(0, events);
    expect(log).toEqual((await source.events()).slice(0, events));
    const names = registered.filter((name) =>
      log.some(({ stream }) => stream === `account-${name}`),
    );
    expect(names.length).toBeGreaterThanOrEqual(beforeBackup);
    await target.must('GET', `/v1/accounts/${names.at(-1)}/details`);
    expect([await target.verify('ada'), await target.verify('leaver')]).toEqual(['ok', 'ok']);
    const on = (service: Deployment) =>
      service.call('GET', '/v1/portal/session', undefined, { key: session });
    expect([(await on(source)).status, (await on(target)).status]).toEqual([200, 401]);
  });

  it('checks a backup beside the running service', async () => {
    const { status, stdout } = await source.run(['restore', backup, '--dry-run', '--json']);
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { format: 1, damage: null }]);
  });

  it.each(['ledger.db', 'ledger.db-wal'])('does not overwrite %s', async (name) => {
    const target = emptyTarget();
    writeFileSync(target.file(name), 'precious');
    await expect(restoreBackup(target.settings, backup)).rejects.toThrow('never overwrites');
    expect(readFileSync(target.file(name), 'utf8')).toBe('precious');
  });

  it('is not held up by empty files, or by the mark of a migration', async () => {
    const target = emptyTarget();
    for (const name of ['ledger.db', 'ledger.db-wal', 'migrated']) {
      writeFileSync(target.file(name), '');
    }
    await restoreBackup(target.settings, backup);
    await target.start();
    expect(await target.verify('ada')).toBe('ok');
  });

  it('finds no journal that a backup of the stopped store has left', async () => {
    const target = emptyTarget();
    await restoreBackup(target.settings, backup);
    takeBackup(target.settings, target.file('second.backup'));
    expect(readdirSync(target.dataDir).filter((name) => /^ledger/.test(name))).toEqual([
      'ledger.db',
    ]);
  });

  it('needs the master key, and makes none', async () => {
    const target = deploy();
    await expect(restoreBackup(target.settings, backup)).rejects.toThrow('is missing');
    writeFileSync(target.file('master.key'), randomBytes(32).toString('base64'));
    await expect(restoreBackup(target.settings, backup)).rejects.toThrow('is not the one');
    expect(readdirSync(target.dataDir).sort()).toEqual(['format.json', 'lock', 'master.key']);
  });

  const bytes = (change: (whole: Buffer) => Buffer) => (path: string) =>
    writeFileSync(path, change(readFileSync(path)));
  const sql = (statement: string) => (path: string) =>
    void inDatabase(path, (file) => file.exec(statement));

  it.each([
    ['empty', bytes(() => Buffer.alloc(0)), 'is not one that'],
    ['compressed', bytes((whole) => gzipSync(whole)), 'unpack it first'],
    ['cut short', bytes((whole) => whole.subarray(0, -5000)), 'damaged or incomplete'],
    ['overwritten in part', bytes((whole) => whole.fill(7, 9000, 20000)), 'damaged or incomplete'],
    ['unfinished', sql('DROP TABLE backup'), 'is not one that'],
    ['without a manifest', sql(`UPDATE backup SET manifest = '{'`), 'damaged or incomplete'],
    [
      'without its last event',
      sql('DELETE FROM events WHERE position = (SELECT max(position) FROM events)'),
      'damaged or incomplete',
    ],
    ['newer', sql(`UPDATE backup SET manifest = '{"format":2}'`), 'Upgrade Passledger'],
  ])('refuses a file that is %s, and leaves nothing', async (_, spoil, message) => {
    const target = emptyTarget();
    copyFileSync(backup, target.file('spoilt'));
    spoil(target.file('spoilt'));
    await expect(restoreBackup(target.settings, target.file('spoilt'))).rejects.toThrow(message);
    expect(readdirSync(target.dataDir).sort()).toEqual(['format.json', 'lock', 'spoilt']);
  });

  it.each([
    [`DELETE FROM events WHERE stream = 'account-ada' AND revision = 1`, 'integrity check'],
    [
      `UPDATE events SET body = replace(body, 'admin', 'odmin') WHERE stream = 'account-ada'`,
      'integrity check',
    ],
    [`DELETE FROM vault WHERE owner = 'account-ada'`, 'which account-ada needs'],
    [`UPDATE vault SET sealed = x'00' WHERE owner = 'account-ada'`, 'was altered'],
  ])('takes a whole copy of a damaged store only when told to: %s', async (damage, message) => {
    const [damaged, target] = [emptyTarget(), emptyTarget()];
    await restoreBackup(damaged.settings, backup);
    sql(damage)(damaged.file('ledger.db'));
    const { file } = takeBackup(damaged.settings, damaged.file('second.backup'));
    await expect(restoreBackup(target.settings, file)).rejects.toThrow(message);
    expect(existsSync(target.file('ledger.db'))).toBe(false);
    const restored = await restoreBackup(target.settings, file, { acceptDamage: true });
    expect(restored.damage).toContain(message);
  });

  it('leaves no installation when it is killed, and finishes when run again', async () => {
    const target = emptyTarget();
    // A pipe that nobody writes to holds the restore in the middle of its copying.
    execFileSync('mkfifo', [target.file('pipe')]);
    const restoring = new Passledger(['restore', target.file('pipe')], target.here());
    await eventually(() => statSync(target.file('restoring.db')));
    await restoring.signal('SIGKILL');
    expect(existsSync(target.file('ledger.db'))).toBe(false);
    await expect(target.start()).rejects.toThrow('Run passledger restore again');
    await restoreBackup(target.settings, backup);
    await target.start();
    expect(await target.verify('ada')).toBe('ok');
  });
});

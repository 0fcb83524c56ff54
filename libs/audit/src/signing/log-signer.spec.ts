import { createPublicKey } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { accounts, record } from '@passledger/domain';
import { Clock, DamagedStreamError, hashOfEvent, Ledger, serviceContext } from '@passledger/ledger';
import { openSqliteStore, Sqlite, type Store } from '@passledger/storage';
import pino from 'pino';
import { verifyExport } from '../export/verify';
import { LogSigner } from './log-signer';

let folder: string;
let store: Store;
let ledger: Ledger;
let logSigner: LogSigner;
/** Someone who can write to the store, but has no key. */
let intruder: Sqlite.Database;

const always = () => Promise.resolve(true);
const append = (name: string, count = 1) =>
  ledger.run(accounts, name, serviceContext(), {
    decide: () =>
      record(
        ...Array.from({ length: count }, () => ({ type: 'FailuresCleared' as const, data: {} })),
      ),
  });
const alarms = async () =>
  (await ledger.rawLog.readAll(undefined, 1000))
    .filter(({ type }) => type === 'IntegrityAlarmRaised')
    .map(({ data }) => data);
const restart = () => {
  logSigner.close();
  logSigner = new LogSigner(ledger);
};

async function exported() {
  const pages = [];
  for await (const page of logSigner.export(serviceContext())) pages.push(Buffer.from(page));
  return verifyExport(pages, { publicKey: createPublicKey(ledger.keyring.publicKey) });
}

// Lines 2 to 31 of an export are ada's, 32 and 33 bob's, 34 the checkpoint and 35 eve's.
beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'passledger-signer-'));
  store = openSqliteStore(join(folder, 'ledger.db'));
  const masterKeyFile = join(folder, 'master.key');
  ledger = await Ledger.open(store, {
    masterKeyFile,
    clock: new Clock(),
    logger: pino({ enabled: false }),
  });
  logSigner = new LogSigner(ledger);
  intruder = new Sqlite(join(folder, 'ledger.db'));
  await append('ada', 30);
  await append('bob', 2);
  await logSigner.checkpoint(always);
  await append('eve');
});

afterEach(async () => {
  logSigner.close();
  intruder.close();
  await ledger.alarm.settled();
  await store.close();
  rmSync(folder, { recursive: true });
});

it('signs only what has grown by more than its own last checkpoint, and only when it may', async () => {
  expect(await logSigner.checkpoint(() => Promise.resolve(false))).toBeUndefined();
  expect(await logSigner.checkpoint(always)).toMatchObject({ count: 34 });
  expect(await logSigner.checkpoint(always)).toBeUndefined();
  restart();
  expect(await logSigner.checkpoint(always)).toBeUndefined();
  expect(await logSigner.latest()).toMatchObject({ count: 34 });
});

it('reads only what is new for a checkpoint', async () => {
  const readAll = jest.spyOn(ledger.rawLog, 'readAll');
  await logSigner.checkpoint(always);
  const pages = await Promise.all(readAll.mock.results.map(({ value }) => value));
  expect(pages.flat().map(({ stream }) => stream)).toEqual(['checkpoints', 'account-eve']);
});

it('signs and records a checkpoint for each export', async () => {
  const { checkpoint } = await exported();
  expect(checkpoint).toMatchObject({ count: 34 });
  expect(await logSigner.latest()).toEqual(checkpoint);
  expect(await exported()).toMatchObject({ intact: true, events: 35 });
});

it('does not sign a forged event, however well it is hashed and chained', async () => {
  const [last] = await ledger.rawLog.readStream('account-eve', 0, 1);
  const forged = { ...last!, id: 'forged', revision: 1, previousHash: last!.hash };
  await ledger.rawLog.append([{ ...forged, hash: hashOfEvent(forged) }]);

  expect(await logSigner.checkpoint(always)).toBeUndefined();
  expect(await alarms()).toEqual([{ stream: 'account-eve', revision: 1, fault: 'seal' }]);
  expect((await exported()).fault).toMatchObject({ code: 'damaged-in-store', line: 36 });
  expect(await logSigner.latest()).toMatchObject({ count: 32 });
});

it.each([
  ['edited', `UPDATE events SET body = replace(body, 'FailuresCleared', 'AccountErased')`, 'seal'],
  ['overwritten', `UPDATE events SET body = 'nonsense'`, 'seal'],
  [
    'nested without end',
    `UPDATE events SET body = '{"data":${'['.repeat(1e5)}${']'.repeat(1e5)}}'`,
    'seal',
  ],
  ['removed', 'DELETE FROM events', 'chain'],
])('finds an event %s behind a snapshot, and has the stream refused', async (_, sql, fault) => {
  await ledger.load(accounts, 'ada');
  intruder.exec(`${sql} WHERE stream = 'account-ada' AND revision = 3`);
  await ledger.load(accounts, 'ada');

  expect(await logSigner.sweep()).toEqual({ stream: 'account-ada', revision: 3, fault });
  await expect(ledger.load(accounts, 'ada')).rejects.toThrow(DamagedStreamError);
  await append('bob');
  expect(await logSigner.checkpoint(always)).toBeUndefined();
  expect((await exported()).fault).toMatchObject({ line: 5, lastLine: 5 });
});

it('does not sign a log that has lost a stream since its last checkpoint, even after a restart', async () => {
  intruder.exec(`DELETE FROM events WHERE stream = 'account-bob'`);
  restart();

  expect(await logSigner.checkpoint(always)).toBeUndefined();
  expect(await alarms()).toEqual([{ stream: 'checkpoints', revision: 0, fault: 'checkpoint' }]);
  expect((await exported()).fault).toMatchObject({ code: 'contradicts-checkpoint', lastLine: 32 });
});

it.each(['sweep', 'checkpoint'] as const)(
  'notices at its next %s that the log was cut back while it ran',
  async (job) => {
    intruder.exec('DELETE FROM events WHERE position > 30');
    await append('mallory', 9);

    await (job === 'sweep' ? logSigner.sweep() : logSigner.checkpoint(always));
    expect(await alarms()).toHaveLength(1);
    expect(await logSigner.checkpoint(always)).toBeUndefined();
    expect((await exported()).fault).toMatchObject({ code: 'damaged-in-store' });
    await logSigner.sweep();
    expect(await logSigner.checkpoint(always)).toBeUndefined();
  },
);

it('does not sign once the latest checkpoints have gone from behind their snapshot', async () => {
  for (let i = 0; i < 25; i++) await exported();
  intruder.exec(`DELETE FROM events WHERE stream = 'checkpoints' AND revision > 0`);
  restart();

  expect(await logSigner.checkpoint(always)).toBeUndefined();
  expect((await exported()).fault).toMatchObject({ code: 'damaged-in-store' });
});

it('signs again once the damage has been repaired', async () => {
  const rename = (from: string, to: string) =>
    intruder.exec(`UPDATE events SET body = replace(body, '${from}', '${to}') WHERE position = 1`);
  rename('FailuresCleared', 'Other');
  await logSigner.sweep();
  rename('Other', 'FailuresCleared');

  expect(await logSigner.sweep()).toBeUndefined();
  expect(await logSigner.checkpoint(always)).toBeDefined();
  expect((await exported()).intact).toBe(true);
});

import { randomUUID } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkExport, LogSigner, parsePublicKey, verifySinceExport } from '@passledger/audit';
import { accounts } from '@passledger/domain';
import {
  DamagedStreamError,
  isAuthentic,
  Ledger,
  sealEvent,
  serviceContext,
  type Keyring,
} from '@passledger/ledger';
import {
  migrateInstallation,
  restoreBackup,
  rotateKeysOf,
  rotateLogKeys,
  rotateMasterKey,
  takeBackup,
  withInstallation,
} from '@passledger/server';
import { findDamage } from '../../libs/maintenance/src/find-damage';
import { collect, eventually, useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { discard, siblingOf } from '../eventstoredb/instances';
import { World } from '../testing/world';

const server = useServer();
let world: World;
let old: Keyring;
let earlier: Buffer[];

const exportOf = async (ledger: Ledger) =>
  (await collect(new LogSigner(ledger).export(serviceContext()))).map((text) => Buffer.from(text));
const stopped = <T>(work: (ledger: Ledger) => Promise<T>, { settings } = world) =>
  withInstallation(settings, undefined, ({ ledger }) => work(ledger));

/** Appends a well chained event under this keyring, dated long before any rotation. */
async function append({ rawLog: log }: Ledger, stream: string, keyring: Keyring) {
  const [like] = await log.readStream('account-ada', 0, 1);
  const head = (await log.readStream(stream, 0, 1000)).at(-1);
  const { type, version, occurredAt, actor, correlationId, data } = like;
  const place = { stream, revision: (head?.revision ?? -1) + 1, previousHash: head?.hash ?? null };
  const fields = { id: randomUUID(), type, version, occurredAt, actor, correlationId, data };
  const event = sealEvent({ ...fields, ...place }, keyring);
  await log.append([event]);
  return event;
}

async function begin(storeUrl: string) {
  world = await World.start({ PASSLEDGER_STORE_URL: storeUrl, PASSLEDGER_LOG_LEVEL: 'silent' });
  await world.onboard('ada');
  old = world.ledger.keyring;
  earlier = await exportOf(world.ledger);
}
afterEach(() => world.destroy());

async function expectSoundLog(ledger: Ledger) {
  expect(await findDamage(ledger)).toBeUndefined();
  const bytes = await exportOf(ledger);
  for (const { publicKey } of [old, ledger.keyring]) {
    const verification = await verifySinceExport(bytes, earlier, parsePublicKey(publicKey));
    expect(verification.fault).toBeNull();
  }
  return bytes;
}

async function expectOldKeyRefused(ledger: Ledger) {
  for (const name of ['ada', 'invented']) {
    const event = await append(ledger, `account-${name}`, old);
    expect([isAuthentic(event, old), isAuthentic(event, ledger.keyring)]).toEqual([true, false]);
    await expect(ledger.load(accounts, name)).rejects.toThrow(DamagedStreamError);
  }
  expect(await findDamage(ledger)).toContain('account-ada');
}

describe.each(['SQLite', 'EventStoreDB'])('on %s', (kind) => {
  beforeEach(() => begin(kind === 'SQLite' ? '' : withPrefix(server())));

  it('keeps all that came before, and refuses what the old key seals afterwards', async () => {
    await world.stop();
    await rotateLogKeys(world.settings, { clock: world.clock });
    await rotateMasterKey(world.settings, undefined, { clock: world.clock });
    const { publicKey, fingerprint, damage } = await rotateLogKeys(world.settings, {
      clock: world.clock,
    });
    expect([publicKey === old.publicKey, damage]).toEqual([false, null]);

    await world.start();
    expect(await world.verify('ada')).toBe('ok');
    expect(await world.must('GET', '/v1/audit/public-key')).toMatchObject({ fingerprint });
    expect((await world.must('GET', '/v1/audit/checkpoint')).count).toBe(
      (await world.events()).findLastIndex(({ type }) => type === 'LogKeysRotated') + 1,
    );
    const bytes = await expectSoundLog(world.ledger);
    expect([earlier, bytes].map(([header]) => JSON.parse(String(header)).version)).toEqual([1, 2]);
    expect(await checkExport(bytes, { publicKey: parsePublicKey(publicKey) })).toMatchObject({
      compliant: true,
    });
    await expectOldKeyRefused(world.ledger);
  });

  it('leaves a sound log after an interruption at each of its writes', async () => {
    await world.stop();
    let allowed = 0;
    for (let wasCut = true; wasCut; allowed++) {
      let writes = 0;
      const cut = (port: any, method: string) => {
        const write = port[method].bind(port);
        port[method] = (...args: unknown[]) =>
          writes++ < allowed ? write(...args) : Promise.reject(new Error('Cut.'));
      };
      await stopped(async (ledger) => {
        cut(ledger.vault, 'put');
        cut(ledger.vault, 'destroy');
        cut(ledger.rawLog, 'append');
        await rotateKeysOf(ledger, world.settings).then(
          () => (wasCut = false),
          (error: Error) => expect(error.message).toBe('Cut.'),
        );
      });
      await stopped(expectSoundLog);
    }
    expect(allowed).toBeGreaterThan(4);
    await stopped(async (ledger) => {
      expect(await collect(ledger.vault.list('seals'))).toHaveLength(1);
      await expectOldKeyRefused(ledger);
    });
  });

  it('refuses while an instance runs', async () => {
    if (kind === 'SQLite') {
      await expect(rotateLogKeys(world.settings)).rejects.toThrow('Stop it first');
      return;
    }
    const elsewhere = siblingOf(world);
    await eventually(async () => {
      expect(await collect(world.ledger.vault.list('leases'))).not.toEqual([]);
    });
    await expect(rotateLogKeys(elsewhere.settings)).rejects.toThrow('Stop every instance');
    await discard(elsewhere);
  });
});

it('rotates what the first release stored, whose export and key still serve', async () => {
  const released = join(__dirname, '../releases/fixtures/1.0.0');
  world = new World({ PASSLEDGER_STORE_URL: '' });
  cpSync(join(released, 'data'), world.dataDir, { recursive: true });
  earlier = [readFileSync(join(released, 'export.jsonl'))];
  old = await stopped(async ({ keyring }) => keyring);
  expect(old.publicKey).toBe(readFileSync(join(released, 'public-key.pem'), 'utf8'));
  await rotateLogKeys(world.settings);
  await world.start();
  await expectSoundLog(world.ledger);
});

describe('from SQLite', () => {
  beforeEach(() => begin('').then(() => world.stop()));

  it('holds after a backup, a restore and a migration', async () => {
    await rotateLogKeys(world.settings);
    const { file } = takeBackup(world.settings, `${world.dataDir}/backup`);
    const restored = { ...world.settings, dataDir: `${world.dataDir}/restored` };
    const migrated = { ...world.settings, dataDir: `${world.dataDir}/migrated` };
    for (const settings of [restored, migrated]) await restoreBackup(settings, file);
    const storeUrl = withPrefix(server());
    await migrateInstallation(migrated.dataDir, storeUrl, () => undefined);
    for (const settings of [restored, { ...migrated, storeUrl }]) {
      await withInstallation(settings, undefined, async ({ ledger }) => {
        await expectSoundLog(ledger);
        await expectOldKeyRefused(ledger);
      });
    }
  });

  it('does not make good what an earlier rotation refused', async () => {
    await rotateLogKeys(world.settings);
    await stopped((ledger) => append(ledger, 'account-ada', old));
    expect((await rotateLogKeys(world.settings)).damage).toMatchObject({
      stream: 'account-ada',
      fault: 'seal',
    });
  });

  it('keeps the old keys if the log grows meanwhile', async () => {
    await stopped(async (ledger) => {
      const put = ledger.vault.put.bind(ledger.vault);
      ledger.vault.put = (...args) => append(ledger, 'account-late', old).then(() => put(...args));
      await expect(rotateKeysOf(ledger, world.settings)).rejects.toThrow('Something else');
    });
    expect(await stopped(async ({ keyring }) => keyring.publicKey)).toBe(old.publicKey);
  });
});

import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { LogSigner } from '@passledger/audit';
import { masterKeyId, masterKeyIdOf } from '@passledger/crypto';
import { readMasterKey, serviceContext } from '@passledger/ledger';
import { restoreBackup, rotateMasterKey, rotateStore, takeBackup } from '@passledger/server';
import { DataFolder, openStore, SHELVES, type Store } from '@passledger/storage';
import { findDamage } from '../../libs/maintenance/src/find-damage';
import { generatedKey } from '../../libs/maintenance/src/key-files';
import { collect, eventually, useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { discard, siblingOf } from '../eventstoredb/instances';
import { useDeployments } from '../testing/deployment';
import { BOUND_BY_FILE_MODES } from '../testing/executable';
import { World } from '../testing/world';
import { bytesOnDisk } from './sealed-bytes';

const idOfFile = (path: string) => masterKeyId(readMasterKey(path)!);

async function withStore<T>({ settings }: World, work: (store: Store) => Promise<T>) {
  const folder = new DataFolder(settings.dataDir);
  const store = await openStore(folder, settings.storeUrl);
  return work(store).finally(() => store.close().then(() => folder.release()));
}

function keyIdsInUse(world: World) {
  return withStore(world, async ({ vault }) => {
    const entries = await Promise.all(SHELVES.map((shelf) => collect(vault.list(shelf))));
    return [...new Set(entries.flat().map(({ sealed }) => masterKeyIdOf(sealed)))];
  });
}

describe.each(['SQLite', 'EventStoreDB'])('on %s', (kind) => {
  const server = useServer();
  let world: World;
  let session: string;
  let link: string;

  beforeEach(async () => {
    world = await World.start({
      PASSLEDGER_STORE_URL: kind === 'SQLite' ? '' : withPrefix(server()),
    });
    session = await world.onboard('ada');
    await world.register('newcomer');
    const headers = { 'idempotency-key': 'once' };
    await world.must('POST', '/v1/accounts/newcomer/initial-password', {}, { headers });
    link = await world.linkToken('newcomer');
    await collect(new LogSigner(world.ledger).export(serviceContext()));
  });
  afterEach(() => world.destroy());

  async function expectEverythingToWork(rotations: number) {
    expect(await keyIdsInUse(world)).toEqual([idOfFile(world.settings.masterKeyFile)]);
    await world.start();
    expect(await world.verify('ada')).toBe('ok');
    await world.must('GET', '/v1/portal/session', undefined, { key: session });
    await world.must('POST', '/v1/claims', { token: link }, { key: null });
    expect(await findDamage(world.ledger)).toBeUndefined();
    const events = (await world.events()).filter(({ type }) => type === 'MasterKeyRotated');
    expect(new Set(events.map(({ data }) => data.masterKeyId)).size).toBe(rotations);
    expect(events.map(({ actor }) => actor.kind)).toEqual(Array(rotations).fill('operator'));
  }

  it('reseals every shelf, and keeps the old key and everything that was handed out', async () => {
    const { publicKey } = world.ledger.keyring;
    const oldKey = readFileSync(world.settings.masterKeyFile, 'utf8');
    await world.stop();
    const { retiredKeyFile, unreadable } = await rotateMasterKey(world.settings);
    expect([readFileSync(retiredKeyFile!, 'utf8'), unreadable]).toEqual([oldKey, 0]);
    expect(readFileSync(world.settings.masterKeyFile, 'utf8')).not.toBe(oldKey);
    await expectEverythingToWork(1);
    expect(world.ledger.keyring.publicKey).toBe(publicKey);
  });

  it('finishes after an interruption at each of its writes', async () => {
    await world.stop();
    const files = generatedKey(world.settings.masterKeyFile);
    let rotations = 0;
    for (let wasCut = true; wasCut; rotations++) {
      let writes = 0;
      const cut =
        <A extends unknown[], R>(write: (...args: A) => R) =>
        (...args: A) => {
          if (writes++ >= rotations) throw new Error('Cut.');
          return write(...args);
        };
      wasCut = await withStore(world, async (store) => {
        const { vault, log } = store;
        const put = vault.put.bind(vault);
        const pending: Promise<unknown>[] = [];
        vault.put = cut((...args) => (pending[pending.length] = put(...args)));
        vault.destroy = cut(vault.destroy.bind(vault));
        log.append = cut(log.append.bind(log));
        const failure = await rotateStore(
          store,
          { ...files, install: cut(files.install) },
          world.settings,
        ).then(
          () => undefined,
          (error: Error) => error.message,
        );
        await Promise.all(pending);
        expect(failure ?? 'Cut.').toBe('Cut.');
        return failure !== undefined;
      });
      if (!wasCut) continue;
      if (rotations === 0) await world.start().then(() => world.stop());
      else await expect(world.start()).rejects.toThrow('Run passledger rotate-key again');
      await rotateMasterKey(world.settings);
      expect(await keyIdsInUse(world)).toEqual([idOfFile(world.settings.masterKeyFile)]);
    }
    expect(rotations).toBeGreaterThan(12);
    expect(readdirSync(world.dataDir).filter((name) => name.includes('retired'))).toHaveLength(
      rotations,
    );
    await expectEverythingToWork(rotations);
  }, 300_000);

  it('refuses while an instance runs', async () => {
    if (kind === 'SQLite') {
      await expect(rotateMasterKey(world.settings)).rejects.toThrow('Stop it first');
    } else {
      const elsewhere = siblingOf(world);
      await eventually(async () => {
        const leases = await collect(world.ledger.vault.list('leases'));
        expect(leases.map(({ id }) => id)).toContainEqual(expect.stringMatching(/^instance\./));
      });
      await expect(rotateMasterKey(elsewhere.settings)).rejects.toThrow('Stop every instance');
      discard(elsewhere);
    }
    await world.stop();
    await expectEverythingToWork(0);
  });
});

describe('the command', () => {
  const deploy = useDeployments();

  it('leaves nothing under the old key on disk, which earlier backups still need', async () => {
    const service = deploy();
    await service.start();
    await service.onboard('ada');
    await Promise.all(Array.from({ length: 300 }, (_, n) => service.register(`u${n}`)));
    const { file, masterKeyId: oldId } = takeBackup(service.settings, service.file('backup'));
    await service.kill();
    // Each sealed value starts with the id of its key.
    const mark = Buffer.from(oldId, 'hex');
    expect(bytesOnDisk(service.dataDir).includes(mark)).toBe(true);

    const { stdout } = await service.run(['rotate-key']);
    const retired = service.file(`master.key.retired-${oldId}`);
    expect(stdout).toContain(retired);
    expect(bytesOnDisk(service.dataDir).includes(mark)).toBe(false);
    const check = (masterKeyFile: string) =>
      restoreBackup({ ...service.settings, masterKeyFile }, file, { dryRun: true });
    await expect(check(service.file('master.key'))).rejects.toThrow(`the store needs ${oldId}`);
    await expect(check(retired)).resolves.toMatchObject({ damage: null });
  });

  it('takes a new key from the operator where the key file is read-only', async () => {
    const service = deploy();
    const secrets = service.file('secrets');
    mkdirSync(secrets);
    const [oldFile, newFile] = ['old', 'new'].map((name) => join(secrets, name));
    for (const file of [oldFile, newFile]) {
      writeFileSync(file, randomBytes(32).toString('hex'), { mode: 0o400 });
    }
    chmodSync(secrets, 0o500);
    service.env.PASSLEDGER_MASTER_KEY_FILE = oldFile;
    const rotate = (...args: string[]) =>
      service.run(['rotate-key', ...args], { through: BOUND_BY_FILE_MODES });
    try {
      await service.start();
      await service.onboard('ada');
      await service.stop();
      expect((await rotate()).stderr).toContain('name its file with --new-key-file');
      expect((await rotate('--new-key-file', oldFile)).stderr).toContain('already sealed');
      expect((await rotate('--new-key-file', newFile)).stdout).toContain('Before a start');
      expect((await rotate('--new-key-file', newFile)).stdout).toContain('Resealed 0');
      await expect(service.start()).rejects.toThrow(`the store needs ${idOfFile(newFile)}`);

      service.env.PASSLEDGER_MASTER_KEY_FILE = newFile;
      await service.start();
      expect(await service.verify('ada')).toBe('ok');
      const types = (await service.events()).map(({ type }) => type);
      expect(types.filter((type) => type === 'MasterKeyRotated')).toHaveLength(1);
      expect(readdirSync(secrets).sort()).toEqual(['new', 'old']);
    } finally {
      chmodSync(secrets, 0o700);
    }
  });

  it('goes on only to the key that it began with, and takes no backup meanwhile', async () => {
    const service = deploy();
    await service.start();
    await service.stop();
    const files = generatedKey(service.settings.masterKeyFile);
    const install = () => {
      throw new Error('Cut.');
    };
    const cut = withStore(service, (store) =>
      rotateStore(store, { ...files, install }, service.settings),
    );
    await expect(cut).rejects.toThrow('Cut.');

    writeFileSync(service.file('third'), randomBytes(32).toString('hex'));
    await expect(rotateMasterKey(service.settings, service.file('third'))).rejects.toThrow(
      `the id ${idOfFile(service.file('master.key.new'))} is unfinished`,
    );
    expect(() => takeBackup(service.settings, service.file('backup'))).toThrow('unfinished');
    expect(existsSync(service.file('backup'))).toBe(false);
  });
});

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { PassledgerClient } from '@passledger/client';
import { ROTATION } from '@passledger/ledger';
import { migrateInstallation, mintAdminKey, takeBackup } from '@passledger/server';
import { useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';

describe('migrating an installation to EventStoreDB', () => {
  const server = useServer();
  const quietly = () => undefined;
  let world: World;

  beforeEach(async () => void (world = await World.start({ PASSLEDGER_STORE_URL: '' })));
  afterEach(() => world.destroy());

  it('keeps its log, passwords, keys, sessions and links, and sends no mail again', async () => {
    const key = await world.onboard('u1');
    await world.register('u2');
    await world.must('POST', '/v1/accounts/u2/initial-password', {});
    const mails = await world.mails();
    await world.background.checkpoints.wake();
    const events = (await world.events()).map((event) => ({
      ...event,
      position: expect.any(Number),
      cursor: expect.any(String),
    }));
    await world.stop();

    const url = (world.env.PASSLEDGER_STORE_URL = withPrefix(server()));
    const interrupted = migrateInstallation(world.dataDir, url, (step) => {
      if (step === 'vault entries copied') throw new Error('Interrupted');
    });
    await expect(interrupted).rejects.toThrow('Interrupted');
    await expect(world.start()).rejects.toThrow('passledger migrate');
    await migrateInstallation(world.dataDir, url, quietly);

    await world.start();
    expect((await world.events()).slice(0, events.length)).toEqual(events);
    expect((await world.must('GET', '/v1/accounts')).items).toHaveLength(2);
    expect(await world.mails()).toEqual(mails);
    await world.background.integritySweep.wake();
    const types = (await world.events()).map(({ type }) => type);
    expect(events.map(({ type }) => type)).toContain('CheckpointSigned');
    expect(types).not.toContain('IntegrityAlarmRaised');
    expect(await world.verify('u1')).toBe('ok');
    expect((await world.call('POST', '/v1/portal/acknowledgement', {}, { key })).status).toBe(204);
    expect(await world.verify('u2', await world.collect('u2'))).toBe('change-required');
  });

  it('keeps the ids, order and cursors of signals, so a subscriber reads on', async () => {
    await world.onboard('u1');
    const { items } = await world.must('GET', '/v1/signals');
    await world.stop();
    world.env.PASSLEDGER_STORE_URL = withPrefix(server());
    await migrateInstallation(world.dataDir, world.env.PASSLEDGER_STORE_URL, quietly);
    await world.start();

    expect((await world.must('GET', '/v1/signals')).items).toEqual(items);
    const client = new PassledgerClient({ url: world.url, key: world.adminKey });
    const feed = client.followSignals({ after: items.at(-2).cursor })[Symbol.asyncIterator]();
    expect((await feed.next()).value).toEqual(items.at(-1));
    await world.register('u2');
    expect((await feed.next()).value.data).toEqual({ accountName: 'u2' });
    await feed.return!();
  });

  it('is refused while the service runs, and for a folder with no installation', async () => {
    const url = withPrefix(server());
    await expect(migrateInstallation(world.dataDir, url, quietly)).rejects.toThrow('Stop it first');
    const mistyped = join(world.dataDir, 'mistyped');
    await expect(migrateInstallation(mistyped, url, quietly)).rejects.toThrow('holds no SQLite');
  });

  it('is refused while a rotation of the master key is unfinished', async () => {
    await world.ledger.vault.put('keys', { ...ROTATION, value: {} }, 'new');
    await world.stop();
    await expect(migrateInstallation(world.dataDir, withPrefix(server()), quietly)).rejects.toThrow(
      'rotation',
    );
  });

  it('is asked for when the service is pointed at an empty store without it', async () => {
    await world.stop();
    world.env.PASSLEDGER_STORE_URL = withPrefix(server());
    await expect(world.start()).rejects.toThrow('Run passledger migrate');
    await migrateInstallation(world.dataDir, world.env.PASSLEDGER_STORE_URL, quietly);
    await world.start();
  });

  it('is not undone by a start that forgets the setting', async () => {
    await world.stop();
    await migrateInstallation(world.dataDir, withPrefix(server()), quietly);
    rmSync(join(world.dataDir, 'ledger.db'));
    await expect(world.start()).rejects.toThrow('Set PASSLEDGER_STORE_URL');
  });

  it('leaves an SQLite store that nothing uses, until the operator goes back on purpose', async () => {
    await world.onboard('u1');
    await world.stop();
    await migrateInstallation(world.dataDir, withPrefix(server()), quietly);
    const mark = join(world.dataDir, 'migrated');
    await expect(world.start()).rejects.toThrow(`delete ${mark}`);
    await expect(mintAdminKey(world.settings)).rejects.toThrow('has moved');
    expect(() => takeBackup(world.settings, join(world.dataDir, 'b'))).toThrow('has moved');
    rmSync(mark);
    await world.start();
    expect(await world.verify('u1')).toBe('ok');
  });

  it('is noticed at a start on EventStoreDB, if an earlier release left no mark', async () => {
    await world.stop();
    const url = (world.env.PASSLEDGER_STORE_URL = withPrefix(server()));
    await migrateInstallation(world.dataDir, url, quietly);
    rmSync(join(world.dataDir, 'migrated'));
    await world.start();
    world.env.PASSLEDGER_STORE_URL = '';
    await expect(world.restart()).rejects.toThrow('has moved');
  });

  it('is refused for a target that holds another installation', async () => {
    const url = withPrefix(server());
    await (await World.start({ PASSLEDGER_STORE_URL: url })).destroy();
    await world.stop();
    await expect(migrateInstallation(world.dataDir, url, quietly)).rejects.toThrow(
      'another installation',
    );
  });
});

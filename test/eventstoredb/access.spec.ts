import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { inspect, promisify } from 'node:util';
import { AccessDeniedError, jsonEvent } from '@eventstore/db-client';
import { LogSigner } from '@passledger/audit';
import { openEventStoreDb, StartError, type Store } from '@passledger/storage';
import { NodeClient } from '../../libs/storage/src/eventstoredb/node-client';
import { parseStoreUrl } from '../../libs/storage/src/eventstoredb/store-url';
import {
  collect,
  entryOf,
  eventsOf,
  eventually,
  freshPrefix,
  idsOf,
  withPrefix,
} from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';
import { administer } from './administration';

const EXAMPLE = join(__dirname, '../../examples/replay-stream.mjs');

/**
 * An administrator's URL for a server with a private CA and `--run-projections=System`. It gets
 * the default ACLs of docs/eventstoredb.md, so use a server that you can throw away.
 */
const ADMIN_URL = process.env.PASSLEDGER_TEST_SECURE_STORE_URL ?? '';

(ADMIN_URL ? describe : describe.skip)('a real server with TLS and the documented ACLs', () => {
  const prefix = freshPrefix();
  const password = `p@ss:/?%${randomBytes(9).toString('hex')}`;
  const events = eventsOf('account-u1', 0, 2);
  let admin: NodeClient;
  let auditor: NodeClient;
  let store: Store;

  const urlOf = (user: string, secret = password) =>
    withPrefix(
      ADMIN_URL.replace(/\/\/.*@/, `//${prefix}.${user}:${encodeURIComponent(secret)}@`),
      prefix,
    );
  const open = (url: string) => openEventStoreDb(url, 'PASSLEDGER_STORE_URL');

  beforeAll(async () => {
    admin = new NodeClient(parseStoreUrl(ADMIN_URL, 'PASSLEDGER_TEST_SECURE_STORE_URL'));
    for (const [user, group] of [
      ['service', 'passledger-service'],
      ['auditor', 'passledger-auditors'],
    ]) {
      const account = { loginName: `${prefix}.${user}`, fullName: user, groups: [group], password };
      expect(await administer(ADMIN_URL, '/users/', account)).toBe(201);
    }
    const service = 'passledger-service';
    const $userStreamAcl = {
      $r: service,
      $w: service,
      $mw: service,
      $mr: '$admins',
      $d: '$admins',
    };
    await admin.appendToStream(
      '$settings',
      jsonEvent({ type: 'settings', data: { $userStreamAcl } }),
    );
    await admin.setStreamMetadata('$all', { acl: { readRoles: [service] } });
    expect(await administer(ADMIN_URL, '/projection/$by_category/command/enable')).toBe(200);

    auditor = new NodeClient(parseStoreUrl(urlOf('auditor'), "The auditor's URL"));
    store = await open(`${urlOf('service')}&logReaders=passledger-service,passledger-auditors`);
    await store.vault.put('secrets', entryOf('a'), 'new');
    await store.log.append(events);
    // The projection opens each stream that it makes to everyone, so these come afterwards.
    await eventually(() => collect(admin.readStream(`$ce-${prefix}`)));
    await eventually(() => collect(admin.readStream(`$ce-${prefix}_vault`)));
    await admin.setStreamMetadata(`$ce-${prefix}`, { acl: { readRoles: ['passledger-auditors'] } });
    await admin.setStreamMetadata(`$ce-${prefix}_vault`, {
      acl: { readRoles: ['$admins'] },
      maxCount: 1,
    });
  });
  afterAll(async () => {
    admin.retire();
    auditor.retire();
    await store.close();
  });

  it('lets the service do its work without being an administrator', async () => {
    expect(idsOf(await store.log.readAll(undefined, 10))).toEqual(idsOf(events));
    await store.vault.put('secrets', entryOf('b'), 'new');
    await store.vault.destroy('secrets', ['b']);
    expect(idsOf(await collect(store.vault.list('secrets')))).toEqual(['a']);
  });

  it('lets an auditor read the log through its category', async () => {
    await eventually(async () => {
      const read = await collect<any>(
        auditor.readStream(`$ce-${prefix}`, { resolveLinkTos: true }),
      );
      expect(read.map(({ event }) => [event.id, event.data])).toEqual(
        events.map(({ id, data }) => [id, data]),
      );
    });
  });

  it('lets an auditor read one stream', async () => {
    const read = await collect<any>(auditor.readStream(`${prefix}-account-u1`));
    expect(read.map(({ event }) => event.id)).toEqual(idsOf(events));
  });

  it('lets an auditor replay an account with the example, which finds a forged event', async () => {
    const own = freshPrefix();
    const storeUrl = `${urlOf('service').replace(`streamPrefix=${prefix}`, `streamPrefix=${own}`)}&logReaders=passledger-auditors`;
    const world = await World.start({ PASSLEDGER_STORE_URL: storeUrl });
    const replay = (account: string) =>
      promisify(execFile)(process.execPath, [EXAMPLE, `${own}-account-${account}`], {
        env: { ESDB_URL: urlOf('auditor').replace(`&streamPrefix=${prefix}`, '') },
      });
    try {
      await world.onboard('ada');
      await world.reset('ada');
      const last = (await world.events('ada')).at(-1);
      expect((await replay('ada')).stdout).toContain(`ends in ${last.hash}.\n{"resets":1,`);
      expect(await world.service.app.get(LogSigner).sweep()).toBeUndefined();

      const { type, data, ...metadata } = last;
      await admin.appendToStream(`${own}-account-ada`, jsonEvent({ type, data, metadata }));
      await expect(replay('ada')).rejects.toThrow(`breaks at revision ${last.revision + 1}`);
      await expect(replay('nobody')).rejects.toThrow('Access was denied');
    } finally {
      await world.destroy();
    }
  });

  it("keeps one link to the vault's writes through a scavenge", async () => {
    const category = `$ce-${prefix}_vault`;
    const links = async () =>
      (await collect<any>(admin.readAll())).filter(({ event }) => event?.streamId === category);
    await store.vault.put('leases', entryOf('last'), 'new');
    await eventually(async () => {
      expect(Buffer.from((await links()).at(-1).event.data).toString()).toContain('leases-last');
    });
    expect((await links()).length).toBeGreaterThan(3);

    expect(await administer(ADMIN_URL, '/admin/scavenge')).toBe(200);
    await eventually(async () => expect(await links()).toHaveLength(1));
  });

  it.each<[string, () => Promise<unknown>]>([
    ['read a vault entry', () => collect(auditor.readStream(`${prefix}_vault-secrets-a`))],
    ["read the vault's category", () => collect(auditor.readStream(`$ce-${prefix}_vault`))],
    ['read the vault by event type', () => collect(auditor.readStream('$et-VaultEntryWritten'))],
    ['read the first event of every stream', () => collect(auditor.readStream('$streams'))],
    ['read $all', () => collect(auditor.readAll())],
    [
      'append',
      () => auditor.appendToStream(`${prefix}-policy`, jsonEvent({ type: 'A', data: {} })),
    ],
    [
      'append to a stream that it can read',
      () => auditor.appendToStream(`${prefix}-account-u1`, jsonEvent({ type: 'A', data: {} })),
    ],
    ["change that stream's metadata", () => auditor.setStreamMetadata(`${prefix}-account-u1`, {})],
    ['delete', () => auditor.deleteStream(`${prefix}-account-u1`)],
  ])('does not let an auditor %s', async (_, attempt) => {
    await expect(attempt()).rejects.toThrow(AccessDeniedError);
  });

  it.each([
    ['a wrong password', () => urlOf('service', `${password}!`), 'access was denied'],
    ['a user who may not read $all', () => urlOf('auditor'), 'access was denied'],
    ['no CA', () => urlOf('service').replace(/tlsCAFile=[^&]*/, ''), 'certificate'],
  ])('refuses to start with %s, and shows no password', async (_, url, reason) => {
    const error = await open(url()).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(StartError);
    expect(error.message).toContain(reason);
    expect(inspect(error)).not.toContain(password.slice(-18));
  });
});

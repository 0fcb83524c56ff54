import { randomBytes } from 'node:crypto';
import { inspect } from 'node:util';
import { AccessDeniedError, jsonEvent } from '@eventstore/db-client';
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
import { administer } from './administration';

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
    store = await open(urlOf('service'));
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

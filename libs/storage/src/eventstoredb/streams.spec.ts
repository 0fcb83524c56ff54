import { binaryEvent, jsonEvent } from '@eventstore/db-client';
import { openEventStoreDb } from '../open-store';
import { InvalidCursorError, type Store } from '../store';
import {
  collect,
  entryOf,
  eventsOf,
  freshPrefix,
  idsOf,
  REAL_SERVER_URL,
  useServer,
  withPrefix,
} from '../testing/stores';
import { NodeClient } from './node-client';
import { parseStoreUrl } from './store-url';

describe('the streams in EventStoreDB, as another client finds them', () => {
  const server = useServer();
  let prefix: string;
  let store: Store;
  let client: NodeClient;

  beforeEach(async () => {
    prefix = freshPrefix();
    store = await openEventStoreDb(withPrefix(server(), prefix), 'the test');
    client = new NodeClient(parseStoreUrl(server(), 'the test'));
  });
  afterEach(async () => {
    client.retire();
    await store.close();
  });

  it('hold plain JSON, with the envelope as metadata', async () => {
    const events = eventsOf('account-u1', 0);
    await store.log.append(events);
    const { id, type, data, stream, revision, ...metadata } = events[0]!;
    const [{ event }] = await collect<any>(client.readStream(`${prefix}-${stream}`));
    expect(event).toMatchObject({ id, type, isJson: true, revision: BigInt(revision) });
    expect([event.data, event.metadata]).toEqual([data, metadata]);
  });

  it('get an ACL for logReaders once, and only in the log', async () => {
    const metadataOf = async (name: string) =>
      (await collect<any>(client.readStream(`$$${name}`)).catch(() => [])).map(
        ({ event }) => event.data,
      );
    const own = { $acl: { $r: 'chosen-by-an-administrator' } };
    await client.appendToStream(
      `$$${prefix}-account-u2`,
      jsonEvent({ type: '$metadata', data: own }),
    );
    await store.log.append(eventsOf('account-u0', 0));
    await store.close();
    store = await openEventStoreDb(`${withPrefix(server(), prefix)}&logReaders=a,b`, 'the test');
    for (const name of ['account-u1', 'account-u2']) await store.log.append(eventsOf(name, 0));
    await store.log.append(eventsOf('account-u1', 1));
    await store.vault.put('secrets', entryOf('a'), 'new');

    expect(await metadataOf(`${prefix}-account-u0`)).toEqual([]);
    expect(await metadataOf(`${prefix}-account-u1`)).toEqual([{ $acl: { $r: ['a', 'b'] } }]);
    expect(await metadataOf(`${prefix}-account-u2`)).toEqual([own]);
    expect(await metadataOf(`${prefix}_vault-secrets-a`)).toEqual([]);
    expect(await store.log.readAll(undefined, 10)).toHaveLength(4);
  });

  it("are told from other applications' streams", async () => {
    for (const name of [prefix, `${prefix}2-policy`, `${prefix}_policy`, `x${prefix}-policy`]) {
      await client.appendToStream(name, jsonEvent({ type: 'Foreign', data: {} }));
    }
    const events = eventsOf('policy', 0);
    await store.log.append(events);
    expect(idsOf(await store.log.readAll(undefined, 10))).toEqual(idsOf(events));
  });

  it('give junk back unsealed, from where it really lies', async () => {
    const elsewhere = { stream: 'policy', revision: 7, position: 1, cursor: '1-1', id: 'x' };
    const junk = [
      binaryEvent({ type: 'Junk', data: Uint8Array.of(255, 0), metadata: Uint8Array.of(255) }),
      jsonEvent({ type: 'Junk', data: null as any, metadata: ['a list'] as any }),
      jsonEvent({ type: 'Junk', data: 'text' as any }),
      jsonEvent({ type: 'Junk', data: {}, metadata: elsewhere }),
    ];
    await client.appendToStream(`${prefix}-account-u1`, junk);

    const read = await store.log.readStream('account-u1', 0, 10);
    expect(read).toMatchObject(
      junk.map(({ id }, revision) => ({ id, stream: 'account-u1', revision })),
    );
    expect(read.filter((event) => 'mac' in event || event.cursor === '1-1')).toEqual([]);
    expect(await store.log.readAll(undefined, 10)).toEqual(read);
  });

  it('show a limit on their length as an unsealed event, but not an ACL', async () => {
    await client.setStreamMetadata(`${prefix}-policy`, { acl: { readRoles: ['$all'] } });
    await client.setStreamMetadata(`${prefix}-account-u1`, { maxAge: 60 });
    const read = await store.log.readAll(undefined, 10);
    expect(read).toMatchObject([{ stream: 'account-u1', type: '$metadata' }]);
    for await (const batch of store.log.subscribe(undefined, new AbortController().signal)) {
      expect(batch).toEqual(read);
      break;
    }
  });

  it('give junk in the vault back as an entry that cannot open', async () => {
    await client.appendToStream(
      `${prefix}_vault-keys-a`,
      jsonEvent({ type: 'Junk', data: null as any }),
    );
    const entry = { id: 'a', owner: '', version: 0, sealed: Buffer.alloc(0) };
    expect(await store.vault.get('keys', 'a')).toEqual(entry);
    expect(await collect(store.vault.list('keys'))).toEqual([entry]);
  });

  it("let a scavenge take a vault entry's former values", async () => {
    await store.vault.put('secrets', entryOf('a'), 'new');
    await store.vault.destroy('secrets', ['a']);
    const { metadata } = await client.getStreamMetadata(`${prefix}_vault-secrets-a`);
    expect(metadata).toEqual({ maxCount: 1 });
  });

  (REAL_SERVER_URL ? describe : describe.skip)('on a real server', () => {
    it('show a tombstone as an unsealed event', async () => {
      await store.log.append(eventsOf('account-u1', 0));
      await client.tombstoneStream(`${prefix}-account-u1`);

      const unsealed = expect.not.objectContaining({ mac: expect.anything() });
      expect(await store.log.readStream('account-u1', 0, 10)).toEqual([unsealed]);
      expect((await store.log.readAll(undefined, 10)).slice(1)).toEqual([unsealed]);
      expect(await store.log.append(eventsOf('account-u1', 1))).toBe('conflict');
    });

    it('cannot be started afresh after a deletion', async () => {
      await store.log.append(eventsOf('account-u1', 0));
      await client.deleteStream(`${prefix}-account-u1`);
      expect(await store.log.append(eventsOf('account-u1', 0))).toBe('conflict');
    });

    it('refuse a cursor that points into the middle of an event', async () => {
      await store.log.append(eventsOf('policy', 0, 2));
      const inside = (await store.log.readStream('policy', 0, 1))[0]!.position + 9;
      await expect(store.log.readAll(`${inside}-${inside}`, 1)).rejects.toThrow(InvalidCursorError);
    });
  });
});

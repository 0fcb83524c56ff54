import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Sealed } from '@passledger/domain';
import { openEventStoreDb } from '../open-store';
import { openSqliteStore } from '../sqlite/sqlite-store';
import type { Store } from '../store';
import { StandIn } from './stand-in';
import { REAL_SERVER_URL, withPrefix } from './store-urls';

export * from './store-urls';

/** Call in a `describe`. The server that the setting names, or else a stand-in. */
export function useServer(realUrl: string | false = REAL_SERVER_URL ?? false): () => string {
  if (realUrl) return () => realUrl;
  const standIn = new StandIn();
  beforeAll(() => standIn.start());
  afterAll(() => standIn.stop());
  // The stand-in shares its process with the tests, so a busy moment is no outage.
  return () => `${standIn.url}&defaultDeadline=20000`;
}

/** Call in a `describe`. Each test gets an empty store, and can open it as often as it likes. */
type UseStore = () => () => Promise<Store>;

function useStore(place: () => string, open: (place: string) => Promise<Store>) {
  const opened: Store[] = [];
  let here: string;
  beforeEach(() => void (here = place()));
  afterEach(() => Promise.all(opened.splice(0).map((store) => store.close())));
  return async () => {
    const store = await open(here);
    opened.push(store);
    return store;
  };
}

const onSqlite: UseStore = () => {
  const folder = mkdtempSync(join(tmpdir(), 'passledger-store-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return useStore(
    () => join(folder, `${randomUUID()}.db`),
    async (path) => openSqliteStore(path),
  );
};

function onEventStoreDb(realUrl: string | false): UseStore {
  return () => {
    const server = useServer(realUrl);
    return useStore(
      () => withPrefix(server()),
      (url) => openEventStoreDb(url, 'PASSLEDGER_TEST_STORE_URL'),
    );
  };
}

/** Every store that the contract runs on. */
export const STORES: [string, UseStore][] = [
  ['SQLite', onSqlite],
  ['the EventStoreDB stand-in', onEventStoreDb(false)],
];
if (REAL_SERVER_URL) STORES.push(['a real EventStoreDB', onEventStoreDb(REAL_SERVER_URL)]);

/** A store keeps seals and never checks them, so these are made up. */
export function eventsOf(stream: string, from: number, count = 1): Sealed[] {
  return Array.from({ length: count }, (_, index) => ({
    id: randomUUID(),
    stream,
    revision: from + index,
    type: 'SomethingHappened',
    data: { text: '密码 "🌲"\n', list: [1, null, { deep: true }] },
    version: 1,
    occurredAt: '2026-03-01T09:00:00.000Z',
    actor: { kind: 'client', name: 'registry', id: 'c1', roles: ['provisioner'] },
    correlationId: randomUUID(),
    previousHash: from + index === 0 ? null : 'a'.repeat(64),
    hash: 'b'.repeat(64),
    keyId: '1',
    mac: 'c'.repeat(64),
  }));
}

export function entryOf(id: string, content = `sealed ${id}`) {
  return { id, owner: 'account-u1', sealed: Buffer.from(content) };
}

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export function idsOf(items: readonly { id: string }[]) {
  return items.map(({ id }) => id);
}

/** Tries until it no longer throws. */
export async function eventually<T>(
  attempt: () => T | Promise<T>,
  patienceMs = 30_000,
): Promise<T> {
  for (const end = Date.now() + patienceMs; ; await sleep(50)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

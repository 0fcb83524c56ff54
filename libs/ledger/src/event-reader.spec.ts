import { EVENT_VERSIONS, record, UPCASTERS } from '@passledger/domain';
import { serviceContext, type Ledger } from '.';
import { newStore } from './testing/open-ledger';

const grants = {
  category: 'account',
  initial: {},
  evolve: (_, event) => event.data,
  secretsOf: () => [],
} as never;

let store: ReturnType<typeof newStore>;
let ledger: Ledger;
const original = { versions: { ...EVENT_VERSIONS }, steps: UPCASTERS.SystemAccessGranted };

beforeEach(async () => {
  ledger = await (store = newStore()).open();
  await ledger.run(grants, 'ada', serviceContext(), {
    decide: () => record({ type: 'SystemAccessGranted', data: { system: 'hr' } }),
  });
});
afterEach(async () => {
  Object.assign(EVENT_VERSIONS, original.versions);
  Object.assign(UPCASTERS, { SystemAccessGranted: original.steps });
  await ledger.alarm.settled().then(store.remove);
});

async function first<T>(items: AsyncIterable<T>): Promise<T> {
  for await (const item of items) return item;
  throw new Error('There is none.');
}

const readers = {
  slice: () => ledger.events.slice('account-ada', 0, 10),
  pages: async () => (await first(ledger.events.pages())).events,
  subscribe: async () =>
    (await first(ledger.events.subscribe(undefined, new AbortController().signal))).events,
};

async function forge() {
  const [genuine] = await store.log.readStream('account-ada', 0, 1);
  await store.log.append([{ ...genuine, id: 'forged', revision: 1 }]);
}

describe('an event of an earlier version', () => {
  beforeEach(() => {
    Object.assign(EVENT_VERSIONS, { SystemAccessGranted: 2 });
    Object.assign(UPCASTERS, { SystemAccessGranted: [({ system }) => ({ systems: [system] })] });
  });

  it.each(Object.keys(readers))('passes its seal, and is upcast by %s', async (name) => {
    expect(await readers[name]()).toMatchObject([{ version: 2, data: { systems: ['hr'] } }]);
  });

  it('is upcast before it is folded, and stays as it was stored', async () => {
    expect((await ledger.load(grants, 'ada')).state).toEqual({ systems: ['hr'] });
    expect((await first(ledger.replay(grants, 'ada'))).state).toEqual({ systems: ['hr'] });
    const stored = await ledger.rawLog.readStream('account-ada', 0, 1);
    expect(stored).toMatchObject([{ version: 1, data: { system: 'hr' } }]);
  });
});

describe('a forged event', () => {
  beforeEach(forge);

  it.each(Object.keys(readers))('is left out by %s, and raises the alarm', async (name) => {
    expect((await readers[name]()).map(({ revision }) => revision)).toEqual([0]);
    await ledger.alarm.settled();
    const raised = await store.log.readStream('alarm-account-ada', 0, 10);
    expect(raised).toMatchObject([{ data: { stream: 'account-ada', revision: 1, fault: 'seal' } }]);
  });

  it('is moved past, so that a reader does not meet it for ever', async () => {
    expect((await first(ledger.events.pages())).last.id).toBe('forged');
  });
});

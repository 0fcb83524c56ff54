import { openEventStoreDb } from '../open-store';
import { openSqliteStore } from '../sqlite/sqlite-store';
import type { Store } from '../store';
import { collect, entryOf, eventsOf, useServer, withPrefix } from '../testing/stores';
import { SHELVES } from '../vault-store';
import { migrate } from './migrate';

describe('a migration', () => {
  const server = useServer();
  let source: Store;
  let target: Store;
  const run = (progress: (step: string) => void = () => undefined) =>
    migrate(source, target, progress);

  async function contentOf({ log, vault }: Store) {
    const events = await log.readAll(undefined, 1000);
    const shelves = await Promise.all(SHELVES.map((shelf) => collect(vault.list(shelf))));
    return {
      events: events.map((event) => ({ ...event, position: 0, cursor: '' })),
      shelves: shelves.map((entries) =>
        entries.map(({ id, owner, sealed }) => [id, owner, sealed].join()).sort(),
      ),
    };
  }

  function interruptAt(at: string) {
    return run((step) => {
      if (step === at) throw new Error('Interrupted');
    });
  }

  beforeEach(async () => {
    source = openSqliteStore(':memory:');
    target = await openEventStoreDb(withPrefix(server()), '--to');
    await source.log.append(eventsOf('account-u1', 0, 25));
    await source.log.append(eventsOf('policy', 0));
    await source.log.append(eventsOf('account-u1', 25));
    for (const shelf of SHELVES) await source.vault.put(shelf, entryOf('a'), 'new');
    await source.vault.put('secrets', entryOf('b'), 'new');
  });
  afterEach(() => Promise.all([source.close(), target.close()]));

  it('copies every event in order and every shelf, and may be repeated', async () => {
    const outcome = { events: 27, vaultEntries: SHELVES.length + 1 };
    expect(await run()).toEqual(outcome);
    expect(await run()).toEqual(outcome);
    expect(await contentOf(target)).toEqual(await contentOf(source));
  });

  it.each(['events copied', 'vault entries copied', 'vault entries compared'])(
    'goes on after an interruption at "%s", though the source was used meanwhile',
    async (step) => {
      await expect(interruptAt(step)).rejects.toThrow('Interrupted');
      expect(await collect(target.vault.list('keys'))).toEqual([]);

      await source.log.append(eventsOf('policy', 1));
      await source.vault.destroy('secrets', ['a']);
      await source.vault.put('secrets', entryOf('b', 'changed'), 0);
      await run();
      expect(await contentOf(target)).toEqual(await contentOf(source));
    },
  );

  it.each([
    ['events', () => target.log.append(eventsOf('installation', 0))],
    ['keyring', () => target.vault.put('keys', entryOf('keyring'), 'new')],
  ])("refuses a target with another installation's %s, and writes nothing", async (_, occupy) => {
    await occupy();
    const before = await contentOf(target);
    await expect(run()).rejects.toThrow('another installation');
    expect(await contentOf(target)).toEqual(before);
  });

  it.each([
    ['the target has new events', () => target.log.append(eventsOf('policy', 1)), 'after event 27'],
    ['the source has new events', () => source.log.append(eventsOf('policy', 1)), 'after event 27'],
    [
      'the target has a new entry',
      () => target.vault.put('sessions', entryOf('c'), 'new'),
      'sessions/c',
    ],
    ['the target has lost an entry', () => target.vault.destroy('secrets', ['b']), 'secrets/b'],
  ])('leaves a finished copy alone when %s', async (_, change, difference) => {
    await run();
    await change();
    const before = await contentOf(target);
    await expect(run()).rejects.toThrow(difference);
    expect(await contentOf(target)).toEqual(before);
  });

  it('notices a target that altered an event', async () => {
    const append = target.log.append.bind(target.log);
    target.log.append = (events) =>
      append(events.map((event) => (event.stream === 'policy' ? { ...event, data: {} } : event)));
    await expect(run()).rejects.toThrow('differs from the source after event 25');
  });

  it('names a damaged event', async () => {
    await source.log.append([{ stream: 'policy', revision: 1 } as never]);
    await expect(run()).rejects.toThrow('Stream policy cannot be copied from revision 1');
  });
});

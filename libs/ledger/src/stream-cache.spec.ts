import type { Aggregate, Fact } from '@passledger/domain';
import { StreamCache } from './stream-cache';
import type { StreamReader } from './stream-reader';

const things = { category: 'thing' as never, initial: 'nothing' } as Aggregate<string, Fact>;

function setUp() {
  const revisions: Record<string, number> = { a: 0, b: 0, c: 0 };
  const load = jest.fn(async (_, id: string) => ({ state: id, revision: revisions[id] ?? -1 }));
  const recent = new StreamCache({ load } as unknown as Pick<StreamReader, 'load'>, 2);
  const remembered = () => ['a', 'b', 'c', 'x'].filter((id) => recent.lastSeen(things, id) === id);
  return { recent, revisions, remembered, load };
}

describe('recent states', () => {
  it('are those last used, of streams that exist', async () => {
    const { recent, remembered } = setUp();
    for (const id of ['a', 'b', 'a', 'c', 'x']) await recent.load(things, id);
    expect(remembered()).toEqual(['a', 'c']);
  });

  it('give way to a load that leaves a snapshot', async () => {
    const { recent, revisions, remembered } = setUp();
    for (const revision of [0, 12, 22, 23]) {
      revisions.a = revision;
      await recent.load(things, 'a');
      expect(remembered()).toEqual(revision < 23 ? ['a'] : []);
    }
  });

  it('have a short stream checked from its first event, and a long one from where it was', async () => {
    const { recent, revisions, load } = setUp();
    Object.assign(revisions, { a: 5, b: 50 });
    for (const id of ['a', 'b', 'a', 'b']) await recent.load(things, id);
    const starts = load.mock.calls.map((call: any[]) => call[2]?.revision);
    expect(starts).toEqual([undefined, undefined, -1, 50]);
  });

  it('stay forgotten though a load was under way', async () => {
    const { recent, remembered } = setUp();
    await recent.load(things, 'a');
    const loading = recent.load(things, 'a');
    recent.forget('thing-a');
    await loading;
    expect(remembered()).toEqual([]);
  });
});

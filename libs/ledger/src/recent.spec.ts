import type { Aggregate, Fact } from '@passledger/domain';
import { Recent } from './recent';
import type { StreamReader } from './stream-reader';

const things = { category: 'thing', initial: 'nothing' } as Aggregate<string, Fact>;

function setUp() {
  const revisions: Record<string, number> = { a: 0, b: 0, c: 0 };
  const load = async (_: unknown, id: string) => ({ state: id, revision: revisions[id] ?? -1 });
  const recent = new Recent({ load } as Pick<StreamReader, 'load'>, 2);
  const remembered = () => ['a', 'b', 'c', 'x'].filter((id) => recent.lastSeen(things, id) === id);
  return { recent, revisions, remembered };
}

describe('recent states', () => {
  it('are those last used, of streams that exist', async () => {
    const { recent, remembered } = setUp();
    for (const id of ['a', 'b', 'a', 'c', 'x']) await recent.load(things, id);
    expect(remembered()).toEqual(['a', 'c']);
  });

  it('give way to a load that leaves a snapshot', async () => {
    const { recent, revisions, remembered } = setUp();
    for (const revision of [0, 12, 23, 24]) {
      revisions.a = revision;
      await recent.load(things, 'a');
      expect(remembered()).toEqual(revision < 24 ? ['a'] : []);
    }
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

import { randomBytes } from 'node:crypto';
import { collect, entryOf, idsOf, STORES } from './testing/stores';
import type { VaultStore } from './vault-store';

describe.each(STORES)('the vault store on %s', (_name, useStore) => {
  const open = useStore();
  let vault: VaultStore;
  beforeEach(async () => void ({ vault } = await open()));

  async function put(id: string, content?: string, expected: number | 'new' = 'new') {
    const version = await vault.put('secrets', entryOf(id, content), expected);
    if (version === 'conflict') throw new Error(`Writing ${id} met a conflict.`);
    return version;
  }

  it.each(['a', '$$odd/id?#%*-', 'x'.repeat(200)])(
    'keeps the bytes of %s, on its shelf alone',
    async (id) => {
      const entry = { id, owner: 'account-u1', sealed: randomBytes(50_000) };
      const version = await vault.put('secrets', entry, 'new');

      const other = (await open()).vault;
      expect(await other.get('secrets', id)).toEqual({ ...entry, version });
      expect(await collect(other.list('secrets'))).toEqual([{ ...entry, version }]);
      expect(await other.get('sessions', id)).toBeUndefined();
      expect(await collect(other.list('sessions'))).toEqual([]);
    },
  );

  it('writes only over the version that was expected', async () => {
    expect(await vault.put('secrets', entryOf('a'), 0)).toBe('conflict');
    const first = await put('a', 'one');
    const second = await put('a', 'two', first);
    for (const stale of ['new', first, second + 1] as const) {
      expect(await vault.put('secrets', entryOf('a', 'three'), stale)).toBe('conflict');
    }
    expect(await vault.get('secrets', 'a')).toEqual({ ...entryOf('a', 'two'), version: second });
  });

  it.each([
    ['a new entry', async () => 'new' as const],
    ['an existing entry', () => put('a')],
    [
      'a destroyed entry',
      () =>
        put('a')
          .then(() => vault.destroy('secrets', ['a']))
          .then(() => 'new' as const),
    ],
  ])('lets one of many racing writes of %s win', async (_, prepare) => {
    const expected = await prepare();
    const vaults = [vault, (await open()).vault];
    const rivals = Array.from({ length: 10 }, (_, n) => entryOf('a', `rival ${n}`));
    const outcomes = await Promise.all(
      rivals.map((entry, n) => vaults[n % 2]!.put('secrets', entry, expected)),
    );
    const winners = rivals.filter((_, n) => outcomes[n] !== 'conflict');
    expect(winners).toHaveLength(1);
    expect(await vault.get('secrets', 'a')).toMatchObject(winners[0]!);
  });

  it('destroys entries, ignoring ids that are not there', async () => {
    const version = await put('a');
    await put('b');
    await vault.destroy('secrets', ['a', 'a', 'never']);
    await vault.destroy('secrets', ['a']);

    expect(await vault.get('secrets', 'a')).toBeUndefined();
    expect(await vault.put('secrets', entryOf('a'), version)).toBe('conflict');
    expect(idsOf(await collect(vault.list('secrets')))).toEqual(['b']);
  });

  it('destroys at an expected version only an entry that is still at it', async () => {
    const first = await put('a');
    const second = await put('a', 'new', first);
    await vault.destroy('secrets', ['a'], first);
    expect(await vault.get('secrets', 'a')).toBeDefined();
    await vault.destroy('secrets', ['a'], second);
    expect(await vault.get('secrets', 'a')).toBeUndefined();
  });

  it('lists the present value of each entry once', async () => {
    const ids = Array.from({ length: 260 }, (_, n) => `entry-${n}`);
    const versions = await Promise.all(ids.map((id) => put(id, 'old')));
    await put('entry-0', 'new', versions[0]);
    await vault.destroy('secrets', ids.slice(1, 50));
    await put('entry-1', 'new');

    const listed = await collect(vault.list('secrets'));
    expect(idsOf(listed).sort()).toEqual(['entry-0', 'entry-1', ...ids.slice(50)].sort());
    const renewed = listed.filter(({ sealed }) => sealed.toString() === 'new');
    expect(idsOf(renewed).sort()).toEqual(['entry-0', 'entry-1']);
  });

  it('lists since a mark what has been written since, and less only if it has marks', async () => {
    const [, version] = [await put('before'), await put('again')];
    const mark = await vault.mark?.();
    await put('again', 'new', version);
    await put('after');
    await put('gone');
    await vault.destroy('secrets', ['gone']);

    const listed = idsOf(await collect(vault.list('secrets', mark))).sort();
    expect(listed).toEqual(mark ? ['after', 'again'] : ['after', 'again', 'before']);
  });

  it('lists every entry, and ends, while the caller rewrites them', async () => {
    const ids = Array.from({ length: 210 }, (_, n) => `entry-${n}`);
    await Promise.all(ids.map((id) => put(id)));
    const seen = new Set<string>();
    for await (const { id } of vault.list('secrets')) {
      const rewritten = seen.size === 0 ? ids : [id];
      seen.add(id);
      await Promise.all(
        rewritten.map(async (each) =>
          put(each, 'again', (await vault.get('secrets', each))!.version),
        ),
      );
    }
    expect([...seen].sort()).toEqual(ids.sort());
  });
});

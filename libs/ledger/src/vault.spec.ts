import { randomBytes } from 'node:crypto';
import { Sealer } from '@passledger/crypto';
import { Clock, associatedDataOf, Vault } from '.';
import { newStore } from './testing/open-ledger';

const sealer = new Sealer(randomBytes(32));
let store: ReturnType<typeof newStore>;
let vault: Vault;
beforeEach(() => (vault = new Vault((store = newStore()).vault, sealer, new Clock())));
afterEach(() => store.remove());

it("takes an entry's id, owner and version from the store, never from its content", async () => {
  const place = { id: 'a', owner: 'account-ada' };
  const content = { value: 'text', id: 'b', owner: 'account-eve', version: 7 };
  const sealed = sealer.seal(JSON.stringify(content), associatedDataOf('secrets', place));
  await store.vault.put('secrets', { ...place, sealed }, 'new');
  expect(await vault.get('secrets', 'a')).toEqual({ ...place, version: 0, value: 'text' });
});

it('loses no update that races with another', async () => {
  const addOne = () =>
    vault.update<number>('secrets', 'a', (entry) => ({
      owner: 'installation',
      value: (entry?.value ?? 0) + 1,
    }));
  expect(await Promise.all([addOne(), addOne(), addOne()])).toEqual([true, true, true]);
  expect(await vault.update('secrets', 'a', () => undefined)).toBe(false);
  expect(await vault.get('secrets', 'a')).toMatchObject({ value: 3, version: 2 });
});

import { ScratchDatabase } from './scratch';

it('keeps, replaces and deletes values beyond what it holds in memory', () => {
  const scratch = new ScratchDatabase();
  const map = scratch.map<{ n: number }>('numbers');
  for (let n = 0; n < 5000; n++) map.set(`key ${n}`, { n });
  map.set('key 1', { n: -1 });
  map.delete('key 2');

  expect(['key 0', 'key 1', 'key 2', 'key 4999'].map((key) => map.get(key))).toEqual([
    { n: 0 },
    { n: -1 },
    undefined,
    { n: 4999 },
  ]);
  expect([...scratch.map('numbers').values()]).toHaveLength(4999);
  expect(scratch.map('others').get('key 0')).toBeUndefined();
  scratch.close();
});

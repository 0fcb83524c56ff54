import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openEventStoreDb } from '@passledger/storage';
import {
  collect,
  eventsOf,
  eventually,
  idsOf,
  REAL_SERVER_URL,
  withPrefix,
} from '../../libs/storage/src/testing/stores';
import { administer } from './administration';

/** The `--db` folder of the single node that PASSLEDGER_TEST_STORE_URL names. */
const FOLDER = process.env.PASSLEDGER_TEST_STORE_FOLDER;

(REAL_SERVER_URL && FOLDER ? describe : describe.skip)('a scavenge of a real server', () => {
  const values = new Map<string, Buffer>();

  function entry(id: string, value: string) {
    values.set(value, randomBytes(48));
    return { id, owner: 'account-u1', sealed: values.get(value)! };
  }

  function valuesOnDisk() {
    const found = new Set<string>();
    for (const file of readdirSync(FOLDER!, { recursive: true, withFileTypes: true })) {
      const bytes = file.isFile() ? readFileSync(join(file.parentPath, file.name)) : undefined;
      for (const [name, value] of values)
        if (bytes?.includes(value.toString('base64'))) found.add(name);
    }
    return [...found].sort();
  }

  it('takes destroyed and overwritten entries out of its files, and nothing else', async () => {
    const store = await openEventStoreDb(withPrefix(REAL_SERVER_URL!), 'PASSLEDGER_TEST_STORE_URL');
    const { log, vault } = store;
    try {
      await log.append(eventsOf('policy', 0));
      await vault.put('secrets', entry('a', 'kept'), 'new');
      await vault.put('secrets', entry('b', 'destroyed'), 'new');
      await vault.put('secrets', entry('c', 'overwritten'), 'new');
      await vault.put('secrets', entry('d', 'destroyed before reuse'), 'new');
      // A mark must outlast the event that it stands at.
      const mark = await vault.mark!();
      await vault.destroy('secrets', ['b', 'd']);
      await vault.put('secrets', entry('c', 'kept after overwriting'), 0);
      await vault.put('secrets', entry('d', 'kept after reuse'), 'new');
      const [first] = await log.readAll(undefined, 1);
      expect(valuesOnDisk()).toEqual([...values.keys()].sort());

      expect(await administer(REAL_SERVER_URL!, '/admin/scavenge')).toBe(200);
      await eventually(async () => {
        await sleep(1000);
        expect(valuesOnDisk()).toEqual(['kept', 'kept after overwriting', 'kept after reuse']);
      });

      expect(idsOf(await collect(vault.list('secrets'))).sort()).toEqual(['a', 'c', 'd']);
      expect(idsOf(await collect(vault.list('secrets', mark))).sort()).toEqual(['c', 'd']);
      expect(await vault.put('secrets', entry('c', 'late'), 'new')).toBe('conflict');
      expect(await vault.put('secrets', entry('b', 'anew'), 'new')).not.toBe('conflict');
      const next = eventsOf('policy', 1);
      await log.append(next);
      expect(idsOf(await log.readAll(first!.cursor, 10))).toEqual(idsOf(next));
    } finally {
      await store.close();
    }
  });
});

import { exec } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { openEventStoreDb } from '@passledger/storage';
import {
  eventsOf,
  eventually,
  REAL_SERVER_URL,
  withPrefix,
} from '../../libs/storage/src/testing/stores';

/** Shell commands that cut the leader off from the other nodes alone, and make the cluster whole. */
const { PASSLEDGER_TEST_CUT_LEADER: CUT, PASSLEDGER_TEST_HEAL: HEAL } = process.env;

const nodeOf = async (store: any) => (await store.log.connection.link.getChannel()).getTarget();

(REAL_SERVER_URL && CUT && HEAL ? describe : describe.skip)('a leader that is cut off', () => {
  afterEach(() => promisify(exec)(HEAL!), 180_000);

  it.each([1, 2, 3])(
    'answers no read without what its successor has acknowledged: round %i',
    async () => {
      const url = withPrefix(REAL_SERVER_URL!);
      const reader = await openEventStoreDb(url, 'The test URL');
      // A writer that soon gives the old leader up.
      const writer = await openEventStoreDb(`${url}&defaultDeadline=200`, 'The test URL');
      const first = eventsOf('policy', 0);
      await eventually(() => writer.log.append(first));

      const oldLeader = await nodeOf(reader);

      await promisify(exec)(CUT!);
      const cutAt = performance.now();
      const since = () => Math.round(performance.now() - cutAt);
      const change = eventsOf('policy', 1);
      let lastStale = 0;
      async function read() {
        for (; since() < 60_000; await sleep(20)) {
          const began = since();
          const events = await reader.log.readStream('policy', 0, 2).catch(() => undefined);
          if (events?.length === 2) return;
          if (events && (await nodeOf(reader)) === oldLeader) lastStale = began;
        }
        throw new Error('The change was never read.');
      }
      try {
        const [acknowledged] = await Promise.all([
          eventually(async () => {
            expect(await writer.log.append(change)).toBe('appended');
            return since();
          }, 60_000),
          read(),
        ]);
        console.info(`Last read of the old leader: ${lastStale} ms. Write: ${acknowledged} ms.`);
        expect(lastStale).toBeGreaterThan(0);
        expect(lastStale).toBeLessThan(acknowledged);
      } finally {
        await Promise.all([reader.close(), writer.close()]);
      }
    },
    180_000,
  );
});

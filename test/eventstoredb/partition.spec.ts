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
import { enrol, signInWith, STEP } from '../testing/authenticator';
import { inParallel, tally } from '../testing/replies';
import { nthPassword, World, type Reply } from '../testing/world';
import { discard, siblingOf } from './instances';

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

  it('lets no link or code work twice, on either of two instances', async () => {
    const a = await World.start({ PASSLEDGER_FAILURES_PER_MINUTE: '100000' });
    const b = siblingOf(a);
    try {
      await a.amend({ minAgeHours: 0 });
      const secrets: ((world: World) => Promise<Reply>)[] = [];
      for (let n = 0; n < 15; n++) secrets.push(...(await singleUseSecrets(a, n)));
      a.clock.advance(STEP);
      await b.start();

      let unanswered = 0;
      const offer = (secret: (typeof secrets)[number], world: World) =>
        eventually(async () => {
          const { status } = await secret(world);
          if (status >= 500) throw new Error(`No verdict, for the ${++unanswered}th time.`);
          return status < 300;
        }, 90_000);
      const race = (secret: (typeof secrets)[number]) =>
        inParallel(4, (n) => offer(secret, n % 2 ? a : b));

      // They are spread over the time before the cut, the election, and the new leader's first seconds.
      const [, ...uses] = await Promise.all([
        sleep(500).then(() => promisify(exec)(CUT!)),
        ...secrets.map((secret, n) => sleep(n * 150).then(() => race(secret))),
      ]);
      await promisify(exec)(HEAL!);
      for (const [n, secret] of secrets.entries()) uses[n].push(await offer(secret, n % 2 ? a : b));

      // A use whose answer was lost has spent the secret all the same.
      const counts = uses.map((each) => each.filter(Boolean).length);
      console.info(`${unanswered} answers of 503. Secrets by times used:`, tally(counts));
      expect(Math.max(...counts)).toBe(1);
    } finally {
      await Promise.all([a.destroy(), b.service ? b.destroy() : discard(b)]);
    }
  }, 400_000);
});

/** A claim link, a recovery link, an app's next code and a recovery code, each of another account. */
async function singleUseSecrets(first: World, n: number) {
  const [newcomer, forgetful, owner, phoneless] = ['n', 'f', 'o', 'p'].map((kind) => kind + n);
  await first.register(newcomer);
  await first.must('POST', `/v1/accounts/${newcomer}/initial-password`, {});
  const claim = { token: await first.linkToken(newcomer) };
  await first.onboard(forgetful);
  const recovery = await first.recoveryToken(forgetful);
  const app = await enrol(first, await first.onboard(owner));
  const { recoveryCodes } = await enrol(first, await first.onboard(phoneless));
  let passwords = 0;
  return [
    (world: World) => world.call('POST', '/v1/claims', claim, { key: null }),
    (world: World) => world.recover(recovery, nthPassword(passwords++)),
    (world: World) => signInWith(world, owner, app.code()),
    (world: World) => signInWith(world, phoneless, recoveryCodes[0]),
  ];
}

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
import { inParallel, outcome, tally } from '../testing/replies';
import { nthPassword, World, type Reply } from '../testing/world';
import { countOf, discard, siblingOf } from './instances';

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
      const early = await singleUseSecrets(a, 0);
      const later: Secret[] = [];
      for (let n = 1; n < 15; n++) later.push(...(await singleUseSecrets(a, n)));
      const secrets = [...early, ...later];
      a.clock.advance(STEP);
      await b.start();

      const offer = (secret: Secret, world: World) =>
        eventually(async () => {
          const reply = await secret.use(world);
          secret.answers.push(reply.status < 300 ? ACCEPTED : outcome(reply));
          if (reply.status === 503) throw new Error(`No verdict for ${secret.accountName}.`);
        }, 90_000);
      const race = (secret: Secret) => inParallel(4, (n) => offer(secret, n % 2 ? a : b));

      await Promise.all(early.map(race));
      const oldLeader = await nodeOf(a.ledger);
      // They are spread over the time before the cut, the election, and the new leader's first seconds.
      await Promise.all([
        sleep(500).then(() => promisify(exec)(CUT!)),
        ...later.map((secret, n) => sleep(n * 250).then(() => race(secret))),
      ]);
      expect(await nodeOf(a.ledger)).not.toBe(oldLeader);
      await promisify(exec)(HEAL!);
      for (const secret of secrets) await Promise.all([offer(secret, a), offer(secret, b)]);

      console.info(
        'Answers:',
        tally(secrets.flatMap(({ kind, answers }) => answers.map((each) => `${kind}: ${each}`))),
      );
      const faults = await Promise.all(secrets.map((secret) => faultsOf(secret, a)));
      expect(tally(faults.flat())).toEqual({});
      for (const { answers } of early) expect(answers).toContain(ACCEPTED);
    } finally {
      await Promise.all([a.destroy(), b.service ? b.destroy() : discard(b)]);
    }
  }, 400_000);
});

const ACCEPTED = 'accepted';
const UNANSWERED = '503 store-unavailable';

interface Secret {
  kind: string;
  accountName: string;
  use: (world: World) => Promise<Reply>;
  /** The answer once it is spent. Any other refusal, such as a lock, could hide a second use. */
  refusal: string;
  /** How many events of a type its account has after one use. An app's code leaves none. */
  leaves?: [count: number, type: string];
  answers: string[];
}

async function faultsOf({ kind, accountName, refusal, leaves, answers }: Secret, world: World) {
  const faults = answers.filter((each) => ![ACCEPTED, UNANSWERED, refusal].includes(each));
  const uses = answers.filter((each) => each === ACCEPTED).length;
  // A use whose answer was lost has spent the secret all the same.
  if (uses > 1 || (uses === 0 && !answers.includes(UNANSWERED))) faults.push(`${uses} uses`);
  if (leaves) {
    const count = await countOf(world, accountName, leaves[1]);
    if (count !== leaves[0]) faults.push(`${count} of ${leaves[1]}`);
  }
  return faults.map((fault) => `${kind}: ${fault}`);
}

/** A claim link, a recovery link, an app's next code and a recovery code, each of another account. */
async function singleUseSecrets(first: World, n: number): Promise<Secret[]> {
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
    {
      kind: 'claim link',
      accountName: newcomer,
      use: (world) => world.call('POST', '/v1/claims', claim, { key: null }),
      refusal: '410 link-gone',
      leaves: [1, 'IssuedPasswordCollected'],
      answers: [],
    },
    {
      kind: 'recovery link',
      accountName: forgetful,
      use: (world) => world.recover(recovery, nthPassword(passwords++)),
      refusal: '410 link-gone',
      leaves: [2, 'PasswordChanged'],
      answers: [],
    },
    {
      kind: 'app code',
      accountName: owner,
      use: (world) => signInWith(world, owner, app.code()),
      refusal: '401 invalid-credentials',
      answers: [],
    },
    {
      kind: 'recovery code',
      accountName: phoneless,
      use: (world) => signInWith(world, phoneless, recoveryCodes[0]),
      refusal: '401 invalid-credentials',
      leaves: [1, 'RecoveryCodeUsed'],
      answers: [],
    },
  ];
}

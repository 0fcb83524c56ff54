import { useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { answering, useReceivers } from '../../libs/webhooks/src/testing/receiver';
import { World } from '../testing/world';
import { Hook, LOOPBACK } from '../webhooks/hooks';
import { siblingOf } from './instances';

const server = useServer();
const receive = useReceivers();
let a: World;
let b: World;

beforeAll(async () => {
  a = await World.start({ ...LOOPBACK, PASSLEDGER_STORE_URL: withPrefix(server()) });
  b = siblingOf(a);
  await b.start();
});
afterAll(() => Promise.all([a.destroy(), b.destroy()]));

it('delivers each signal once and in order, and the other instance takes over', async () => {
  const receiver = await receive();
  const hook = await Hook.create(a, receiver);
  await Promise.all(Array.from({ length: 30 }, (_, n) => (n % 2 ? a : b).register(`u${n}`)));
  await hook.on(b).shows({ waiting: 0 });

  // One of the two holds the lease, so stopping each in turn makes it change hands.
  for (const [stopped, running] of [
    [a, b],
    [b, a],
  ]) {
    await stopped.stop();
    await running.register(running === a ? 'via-a' : 'via-b');
    await hook.on(running).shows({ waiting: 0 });
    await stopped.start();
  }
  const registered = (await a.events()).filter(({ type }) => type === 'AccountRegistered');
  expect(registered).toHaveLength(32);
  expect(receiver.accounts).toEqual(registered.map(({ data }) => data.accountName));
  await a.must('DELETE', hook.path);
});

it('shares one retry schedule, pauses once, and resumes from either instance', async () => {
  const receiver = await receive(answering(500));
  const hook = await Hook.create(a, receiver);
  const wakeBoth = () => Promise.all([hook.wake(), hook.on(b).wake()]);
  await wakeBoth();
  await b.register('retried');
  await hook.shows({ state: 'failing' });
  await wakeBoth();
  expect(receiver.received).toHaveLength(1);

  receiver.behaviour = answering(410);
  a.clock.advance(6000);
  await wakeBoth();
  await hook.shows({ state: 'paused' });
  expect((await b.events()).filter(({ type }) => type === 'WebhookPaused')).toHaveLength(1);

  receiver.behaviour = answering(200);
  await hook.on(b).post('resume');
  await hook.shows({ state: 'active', waiting: 0 });
  expect(receiver.accounts).toEqual(['retried', 'retried', 'retried']);
});

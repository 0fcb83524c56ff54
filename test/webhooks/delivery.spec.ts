import { DAY, HOUR, MINUTE } from '@passledger/domain';
import { eventually } from '../../libs/storage/src/testing/stores';
import {
  answering,
  hanging,
  isSignedBy,
  useReceivers,
} from '../../libs/webhooks/src/testing/receiver';
import { remarksOf } from '../../libs/audit/src/testing/findings';
import { historyIn, replayed } from '../audit/alterations';
import { exportOf } from '../audit/honest-history';
import { World } from '../testing/world';
import { Hook, LOOPBACK, registerAll } from './hooks';

const receive = useReceivers();
let world: World;
let count = 0;
/** Names of accounts that no test has used. */
const fresh = (size: number) => Array.from({ length: size }, () => `u${++count}`);

beforeAll(async () => (world = await World.start(LOOPBACK)));
afterEach(async () => {
  const { items } = await world.must('GET', '/v1/webhooks');
  for (const { id } of items) await world.must('DELETE', `/v1/webhooks/${id}`);
  world.clock.advance(MINUTE);
});
afterAll(() => world.destroy());

/** A webhook whose receiver has refused the first of two signals. */
async function failing(behaviour = answering(500)) {
  const receiver = await receive(behaviour);
  const hook = await Hook.create(world, receiver);
  const names = fresh(2);
  await registerAll(world, ...names);
  await hook.shows({ waiting: 2, lastFailure: { problem: 'status' } });
  return { receiver, hook, names };
}

describe('delivery', () => {
  it('sends each later signal once, signed and in order, and adds nothing to the log', async () => {
    await registerAll(world, ...fresh(1));
    const receiver = await receive();
    const hook = await Hook.create(world, receiver);
    const before = (await world.events()).length;
    const names = fresh(3);
    await registerAll(world, ...names);
    await hook.shows({ state: 'active', waiting: 0, lastFailure: null });

    const events = (await world.events()).slice(before);
    expect(receiver.received.map(({ message }) => message)).toEqual(
      events.map(({ id, occurredAt: timestamp }, index) => ({
        id,
        type: 'account.registered',
        timestamp,
        data: { accountName: names[index] },
      })),
    );
    expect(receiver.received.map((each) => isSignedBy(hook.secret, each))).toEqual(
      Array(3).fill(true),
    );
  });

  it('sends only the types that were asked for', async () => {
    const receiver = await receive();
    const hook = await Hook.create(world, receiver, { types: ['account.suspended'] });
    const names = fresh(3);
    await registerAll(world, ...names);
    await world.must('POST', `/v1/accounts/${names[1]}/suspension`, { reason: 'Misuse.' });
    await hook.shows({ waiting: 0 });
    expect(receiver.accounts).toEqual([names[1]]);
  });

  it('lets a receiver that hangs delay no other, no command and no stop', async () => {
    const [slow, quick] = [await receive(hanging), await receive()];
    const [stuck, flowing] = [await Hook.create(world, slow), await Hook.create(world, quick)];
    const names = fresh(3);
    await registerAll(world, ...names);
    await flowing.shows({ waiting: 0 });
    await eventually(() => expect(slow.accounts).toEqual([names[0]]));
    expect(quick.accounts).toEqual(names);

    slow.behaviour = answering(200);
    await world.restart();
    await stuck.shows({ waiting: 0, lastFailure: null });
    expect([slow.accounts, quick.accounts]).toEqual([[names[0], ...names], names]);
  });

  it('retries by the schedule under the same id, and holds later signals back', async () => {
    const { receiver, hook, names } = await failing();
    for (const [index, wait] of [5000, 5 * MINUTE].entries()) {
      world.clock.advance(wait * 0.89);
      await hook.wake();
      expect(receiver.received).toHaveLength(index + 1);
      world.clock.advance(wait * 0.22);
      await hook.wake();
      expect(receiver.received).toHaveLength(index + 2);
    }
    expect(new Set(receiver.received.map(({ headers }) => headers['webhook-id'])).size).toBe(1);
    expect(await world.must('GET', '/metrics')).toContain(
      `passledger_webhook_waiting{webhook="${hook.id}"} 2\n`,
    );

    receiver.behaviour = answering(200);
    await world.restart();
    await hook.shows({ state: 'active', waiting: 0, lastFailure: { status: 500 } });
    expect(receiver.accounts.slice(3)).toEqual(names);
  });

  it('heeds Retry-After, even across a start', async () => {
    const { receiver, hook } = await failing(answering(429, { 'retry-after': '3600' }));
    receiver.behaviour = answering(200);
    world.clock.advance(HOUR - 1);
    await world.restart();
    await hook.wake();
    expect(receiver.received).toHaveLength(1);
    world.clock.advance(1);
    await hook.wake();
    await hook.shows({ waiting: 0 });
  });

  it.each([
    ['gone', 410, 0, '410 Gone'],
    ['failing', 500, 5 * DAY, 'five days'],
  ])('pauses as %s, tells security, and resumes where it was', async (...row) => {
    const [pauseReason, status, lapse, words] = row;
    let paused!: Awaited<ReturnType<typeof failing>>;
    const mails = await world.mailsDuring(async () => {
      paused = await failing(answering(status));
      world.clock.advance(lapse);
      await paused.hook.wake();
    });
    const { receiver, hook, names } = paused;
    await hook.shows({ state: 'paused', pauseReason, waiting: 2, nextAttemptAt: null });
    expect(mails).toMatchObject([
      { to: 'security@passledger.invalid', text: expect.stringContaining(words) },
    ]);

    receiver.behaviour = answering(200);
    receiver.received.length = 0;
    world.clock.advance(DAY);
    await hook.wake();
    expect(receiver.accounts).toEqual([]);
    await hook.post('resume');
    await hook.shows({ state: 'active', waiting: 0 });
    expect(receiver.accounts).toEqual(names);
  });
});

describe('an administrator', () => {
  it('sends a test, which passes the backlog and leaves it alone', async () => {
    const { receiver, hook } = await failing();
    expect(await hook.post('test')).toMatchObject({
      delivered: false,
      failure: { status: 500, why: 'The receiver answered 500.' },
    });
    receiver.behaviour = answering(200);
    expect(await hook.post('test')).toEqual({ delivered: true, failure: null });
    const request = receiver.received.at(-1)!;
    expect([request.message.type, isSignedBy(hook.secret, request)]).toEqual([
      'webhook.test',
      true,
    ]);
    await hook.shows({ state: 'failing', waiting: 2 });
  });

  it('skips the signal that the receiver will never take, and no other', async () => {
    const { receiver, hook, names } = await failing(answering(400));
    receiver.behaviour = answering(200);
    const signalId = (await hook.read()).nextSignal.id;
    const skip = async (id: string) =>
      (await world.call('POST', `${hook.path}/skip`, { signalId: id })).status;
    expect([await skip('other'), await skip(signalId), await skip(signalId)]).toEqual([
      400, 204, 400,
    ]);
    await hook.shows({ state: 'active', waiting: 0 });
    expect(receiver.accounts).toEqual(names);
  });

  it('replays from a time, also from before the webhook existed', async () => {
    const names = fresh(3);
    await world.register(names[0]);
    world.clock.advance(1);
    const since = world.clock.now();
    await world.register(names[1]);
    const receiver = await receive();
    const hook = await Hook.create(world, receiver);
    await world.register(names[2]);
    await hook.shows({ waiting: 0 });
    await hook.post('replay', { since });
    await hook.shows({ waiting: 0 });
    expect(receiver.accounts).toEqual([names[2], names[1], names[2]]);
  });

  it('loses no waiting signal by replaying from a later time', async () => {
    const { receiver, hook, names } = await failing();
    receiver.behaviour = answering(200);
    await hook.post('replay', { since: '2100-01-01' });
    await hook.shows({ waiting: 0 });
    expect(receiver.accounts.slice(1)).toEqual(names);
  });

  it('replaces the secret, and the former one signs for a day', async () => {
    const receiver = await receive();
    const hook = await Hook.create(world, receiver);
    const { secret } = await hook.post('secret');
    for (const lapse of [DAY - 1, 1]) {
      world.clock.advance(lapse);
      await registerAll(world, ...fresh(1));
      await hook.shows({ waiting: 0 });
    }
    expect(
      receiver.received.map((each) => [isSignedBy(secret, each), isSignedBy(hook.secret, each)]),
    ).toEqual([
      [true, true],
      [true, false],
    ]);
  });

  it("sees a secret once, and the log holds neither it nor the URL's token", async () => {
    const body = { name: 'LMS', url: `${(await receive()).url}?token=hush-hush` };
    const create = () =>
      world.must('POST', '/v1/webhooks', body, { headers: { 'idempotency-key': 'once' } });
    const { id, secret } = await create();
    expect(await create()).toEqual({ id });
    const records = JSON.stringify([await world.events(), world.logs]);
    expect(records + JSON.stringify(await world.must('GET', '/v1/webhooks'))).not.toContain(secret);
    expect(records).not.toContain('hush-hush');
  });

  it('removes a webhook, and with it the entries that the sweep had kept', async () => {
    const { receiver, hook } = await failing();
    world.clock.advance(2 * HOUR);
    await world.background.sweep.wake();
    const entries = () => world.vaultOf(`webhook-${hook.id}`);
    expect(await entries()).toEqual(['webhook-progress', 'webhook-secret', 'webhook-url']);

    await world.must('DELETE', hook.path);
    await hook.wake();
    receiver.received.length = 0;
    await registerAll(world, ...fresh(1));
    await hook.wake();
    expect([await entries(), receiver.received]).toEqual([[], []]);
    expect((await world.call('GET', hook.path)).status).toBe(404);
    expect(await world.must('GET', '/metrics')).not.toContain(hook.id);
  });

  it.each([
    [{ url: 'https://unlisted.invalid' }, 'url'],
    [{ url: 'not a URL' }, 'url'],
    [{ types: ['account.unknown'] }, 'types'],
    [{ types: [] }, 'types'],
    [{ name: 'two\nlines' }, 'name'],
  ])('is refused %j', async (fault, field) => {
    const { url } = await receive();
    const reply = await world.call('POST', '/v1/webhooks', { name: 'LMS', url, ...fault });
    expect(reply).toMatchObject({ status: 400, body: { field } });
  });
});

it('has left a log in which the audit finds no breach', async () => {
  await world.settle();
  expect(remarksOf(replayed(historyIn(await exportOf(world))), 'breaches')).toEqual([]);
});

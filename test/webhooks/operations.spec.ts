import { eventually, useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { answering, isSignedBy, useReceivers } from '../../libs/webhooks/src/testing/receiver';
import { useDeployments } from '../testing/deployment';
import { Hook, LOOPBACK, registerAll } from './hooks';

const receive = useReceivers();
const deploy = useDeployments();
const server = useServer();

it('loses no signal and keeps their order when killed in mid-delivery', async () => {
  const service = deploy(LOOPBACK);
  await service.start();
  const names = ['u1', 'u2', 'u3', 'u4', 'u5'];
  await registerAll(service, ...names);
  const receiver = await receive((response) => receiver.received.length !== 3 && response.end());
  const hook = await Hook.create(service, receiver);
  await hook.post('replay', { since: '2000-01-01' });
  await eventually(() => expect(receiver.accounts).toEqual(['u1', 'u2', 'u3']));

  await service.kill();
  await service.start();
  await hook.shows({ waiting: 0 });
  // It goes on from the stored cursor, which may be up to a batch behind.
  const again = receiver.accounts.slice(3);
  expect(again.length).toBeGreaterThanOrEqual(3);
  expect(again).toEqual(names.slice(-again.length));
});

it('keeps its cursor and secret through a key rotation, a restore and a migration', async () => {
  const first = deploy(LOOPBACK);
  await first.start();
  const receiver = await receive();
  const command = async (on: typeof first, ...args: string[]) => {
    const { status, stdout, stderr } = await on.run(args);
    expect({ status, stderr }).toMatchObject({ status: 0 });
    return stdout;
  };
  const { id, secret } = JSON.parse(
    await command(first, 'webhook', 'create', 'LMS', receiver.url, '--json'),
  );
  const shows = (on: typeof first, expected: object) =>
    eventually(async () =>
      expect(await on.must('GET', `/v1/webhooks/${id}`)).toMatchObject(expected),
    );
  await first.register('u1');
  await shows(first, { waiting: 0 });
  receiver.behaviour = answering(503);
  await registerAll(first, 'u2', 'u3');
  await shows(first, { state: 'failing' });
  expect(await command(first, 'webhook', 'list')).toMatch(/LMS +failing +2 .*answered 503/);
  await first.stop();

  await command(first, 'rotate-key');
  await command(first, 'backup', '--out', first.file('copy.db'));
  const second = deploy({ ...LOOPBACK, PASSLEDGER_MASTER_KEY_FILE: first.file('master.key') });
  second.adminKey = first.adminKey;
  await command(second, 'restore', first.file('copy.db'));
  second.env.PASSLEDGER_STORE_URL = withPrefix(server());
  await command(second, 'migrate');

  receiver.behaviour = answering(200);
  receiver.received.length = 0;
  await second.start();
  await shows(second, { state: 'active', waiting: 0 });
  expect(receiver.accounts).toEqual(['u2', 'u3']);
  expect(receiver.received.map((each) => isSignedBy(secret, each))).toEqual([true, true]);
});

import { readFileSync } from 'node:fs';
import { eventually, useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { answering, isSignedBy, useReceivers } from '../../libs/webhooks/src/testing/receiver';
import { certify, withPrograms } from '../ldap/testing/campus';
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

withPrograms('openssl')('over HTTPS', () => {
  it('delivers to a receiver whose certificate is trusted, and to no other', async () => {
    const service = deploy(LOOPBACK);
    const receiveAs = (name: string) => {
      const cert = certify(service.dataDir, name);
      return receive(undefined, { cert, key: readFileSync(service.file('key.pem')) });
    };
    const impostor = await receiveAs('impostor');
    const trusted = await receiveAs('trusted');
    await service.start({ env: { NODE_EXTRA_CA_CERTS: service.file('cert.pem') } });
    const [good, bad] = [await Hook.create(service, trusted), await Hook.create(service, impostor)];
    await service.register('u1');

    await bad.shows({ state: 'failing', waiting: 1 });
    await good.shows({ waiting: 0 });
    expect(trusted.received.map((each) => isSignedBy(good.secret, each))).toEqual([true]);
    expect(impostor.received).toEqual([]);
  });
});

it('lets an administrator mend and remove a webhook from the command line', async () => {
  const service = deploy(LOOPBACK);
  await service.start();
  const receiver = await receive(answering(410));
  const hook = await Hook.create(service, receiver);
  const command = async (name: string, ...args: string[]) => {
    const { status, stdout, stderr } = await service.run(['webhook', name, hook.id, ...args]);
    expect({ status, stderr }).toMatchObject({ status: 0 });
    return stdout;
  };
  await registerAll(service, 'u1', 'u2');
  await hook.shows({ state: 'paused', waiting: 2 });

  await command('skip', /Next signal:? +(\S+)/.exec(await command('show'))![1]);
  const { secret } = JSON.parse(await command('replace-secret', '--json'));
  receiver.behaviour = answering(204);
  await command('resume');
  await hook.shows({ state: 'active', waiting: 0 });
  await command('replay', '--since', '2000-01-01');
  await eventually(() => expect(receiver.accounts).toEqual(['u1', 'u2', 'u1', 'u2']));
  expect(await command('test')).toContain('The receiver took the test.');
  expect(isSignedBy(secret, receiver.received.at(-1)!)).toBe(true);

  await command('remove');
  expect((await service.call('GET', hook.path)).status).toBe(404);
});

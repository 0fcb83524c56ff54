import { existsSync, renameSync } from 'node:fs';
import { userInfo } from 'node:os';
import { useDeployments } from '../testing/deployment';

const deploy = useDeployments();

it('mints an administrator key for whoever holds the data and the master key, as an event', async () => {
  const service = deploy();
  await service.start();
  expect(await service.run(['admin-key'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Stop it first'),
  });
  await service.stop();

  renameSync(service.file('master.key'), service.file('elsewhere.key'));
  expect(await service.run(['admin-key'])).toMatchObject({ status: 1, stdout: '' });
  renameSync(service.file('elsewhere.key'), service.file('master.key'));
  const { stdout } = await service.run(['admin-key']);

  const lost = service.adminKey;
  service.adminKey = stdout.trim();
  await service.start();
  expect((await service.events()).findLast(({ type }) => type === 'ClientCreated')).toMatchObject({
    actor: { kind: 'operator', name: userInfo().username },
    data: { roles: ['admin'] },
  });
  await service.must('DELETE', '/v1/clients/admin');
  expect((await service.call('GET', '/v1/policy', undefined, { key: lost })).status).toBe(401);
});

it('rotates the keys of the log, and helps no account that needs no help', async () => {
  const service = deploy();
  await service.start();
  await service.register('ada');
  await service.stop();
  const { status, stdout } = await service.run(['rotate-log-keys']);
  expect(await service.run(['reset-second-factor', 'ada'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('has no second factor'),
  });
  await service.start();
  const { fingerprint } = await service.must('GET', '/v1/audit/public-key');
  expect([status, stdout]).toEqual([0, expect.stringContaining(fingerprint)]);
});

it.each([
  ['admin-key'],
  ['rotate-log-keys'],
  ['reset-second-factor', 'ada'],
  ['rotate-key'],
  ['rebuild'],
  ['backup', '--out', 'never-written'],
])('%s makes no installation out of a mistyped path', async (...args) => {
  const service = deploy();
  const env = { PASSLEDGER_DATA_DIR: service.file('typo') };
  expect(await service.run(args, { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('holds no Passledger data'),
  });
  expect(existsSync(service.file('typo'))).toBe(false);
});

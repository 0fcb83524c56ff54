import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import { eventually } from '../../libs/storage/src/testing/stores';
import { dnOf, BASE_DN, PEOPLE } from '../ldap/testing/campus';
import { dns, Peer } from '../ldap/testing/peer';
import { inDatabase } from '../operations/sealed-bytes';
import { useDeployments, type Deployment } from '../testing/deployment';
import { onLinux } from '../testing/on-linux';
import { nthPassword, PASSWORD } from '../testing/world';
import { expectAuditToVerify, expectSoundData } from './invariants';

const deploy = useDeployments();
let service: Deployment;

/** To the process, a limit on the size of its files is a disk that is full, and can be freed again. */
const limitFiles = (bytes: number | 'unlimited') =>
  execFileSync('prlimit', [`--pid=${service.process.child.pid}`, `--fsize=${bytes}:`]);
const guess = (password: string) =>
  service.call('POST', '/v1/verifications', { accountName: 'ada', password });

beforeEach(async () => {
  service = deploy({ PASSLEDGER_LDAP_PORT: '0', PASSLEDGER_LDAP_BASE_DN: BASE_DN });
  const stdout = openSync(service.file('log'), 'a');
  await service.start({ stdout });
  closeSync(stdout);
  await service.amend({ minAgeHours: 0 });
  await service.onboard('ada');
});

onLinux('refuses writes, goes on reading, and takes the retry once there is room', async () => {
  const change = () =>
    service.call(
      'POST',
      '/v1/accounts/ada/password',
      { currentPassword: PASSWORD, newPassword: nthPassword(1) },
      { headers: { 'idempotency-key': 'one' } },
    );
  await expectSoundData(service);
  limitFiles(0);
  const refused = await change();
  expect([refused.status, refused.body.code]).toEqual([503, 'store-unavailable']);
  expect(refused.headers.has('retry-after')).toBe(true);
  expect(await service.verify('ada')).toBe('ok');
  await service.must('GET', '/v1/accounts');
  await service.must('GET', '/metrics');

  limitFiles('unlimited');
  expect((await change()).status).toBe(200);
  expect(await service.verify('ada', nthPassword(1))).toBe('ok');
  await service.must('GET', '/v1/policy/presets');
  await eventually(() => expect(readFileSync(service.file('log'), 'utf8')).toContain('presets'));
  await expectSoundData(service);
});

onLinux('answers at every door from the whole log, once only the log has room', async () => {
  const roles = ['directory'];
  const { id, key } = await service.must('POST', '/v1/clients', { name: 'web', roles });
  await service.onboard('bob');
  await expectSoundData(service);
  // Each file is full when its journal reaches the limit, and this empties only that of the log.
  inDatabase(service.file('ledger.db'), (file) => file.pragma('wal_checkpoint(TRUNCATE)'));
  limitFiles(statSync(service.file('projections.db-wal')).size);
  await service.register('eve', { familyName: 'Latecomer' });
  await service.must('POST', '/v1/accounts/bob/suspension', { reason: 'Left' });
  limitFiles(0);

  const peer = await Peer.connect(/LDAP is at (\S+)/.exec(service.process.stderr)![1]);
  expect((await peer.bind(dnOf('ada'), PASSWORD)).code).toBe(0);
  expect((await peer.bind(dnOf('bob'), PASSWORD)).code).toBe(49);
  expect((await peer.bind(`cn=${id},ou=clients,${BASE_DN}`, key)).code).toBe(0);
  expect(await dns(peer, PEOPLE, '(sn=Latecomer)')).toEqual([dnOf('eve')]);
  peer.socket.destroy();
  expect((await service.must('GET', '/v1/accounts')).items).toHaveLength(3);
  for (const path of ['/health/ready', '/v1/accounts/ada/use']) await service.must('GET', path);

  limitFiles('unlimited');
  await expectSoundData(service);
});

onLinux('takes a right password whose earlier failures it cannot clear', async () => {
  await guess('wrong');
  limitFiles(0);
  expect([await service.verify('ada'), await service.verify('ada')]).toEqual(['ok', 'ok']);
  expect([(await guess('wrong')).status, (await guess(PASSWORD)).status]).toEqual([503, 503]);
});

onLinux('judges no more guesses once it cannot count one', async () => {
  limitFiles(0);
  const wrong = await guess('wrong');
  const right = await guess(PASSWORD);
  expect([wrong.status, right.status, right.body]).toEqual([503, 503, wrong.body]);
  limitFiles('unlimited');
  expect(await service.verify('ada')).toBe('ok');
});

onLinux('does not give away the previous password once it cannot count a guess', async () => {
  const change = { currentPassword: PASSWORD, newPassword: nthPassword(1) };
  await service.must('POST', '/v1/accounts/ada/password', change);
  limitFiles(0);
  expect([(await guess('wrong')).status, (await guess(PASSWORD)).status]).toEqual([503, 503]);
  limitFiles('unlimited');
  expect(await service.verify('ada', PASSWORD)).toBe('invalid');
});

onLinux('keeps what it acknowledged, once each, wherever the disk fills up', async () => {
  const names = Array.from({ length: 40 }, (_, n) => `u${n}`);
  const register = (accountName: string) =>
    service.call(
      'POST',
      '/v1/accounts',
      { accountName, email: 'u@example.edu' },
      { headers: { 'idempotency-key': accountName } },
    );
  const statuses = new Set<number>();
  for (const [n, name] of names.entries()) {
    // Room for a few more pages each time, so that each write of a command is once the one to fail.
    const used = statSync(service.file('ledger.db-wal')).size;
    limitFiles(used + n * 3000);
    statuses.add((await register(name)).status);
  }
  expect([...statuses].sort()).toEqual([201, 503]);

  limitFiles('unlimited');
  for (const name of names) expect((await register(name)).status).toBe(201);
  const registered = (await service.events()).filter(({ type }) => type === 'AccountRegistered');
  expect(registered).toHaveLength(names.length + 1);
  await expectSoundData(service);
  await expectAuditToVerify(service);
});

onLinux('says why it cannot start, and starts once there is room', async () => {
  await service.kill();
  const { status, stderr } = await service.run(['serve'], { through: ['prlimit', '--fsize=0'] });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^passledger: .*is the disk full/i)]);
  await service.start();
  expect(await service.verify('ada')).toBe('ok');
});

onLinux('goes on when nothing reads its log any more', async () => {
  await service.stop();
  await service.start();
  service.process.child.stdout!.destroy();
  for (let n = 0; n < 3; n++) expect(await service.verify('ada')).toBe('ok');
});

import { join } from 'node:path';
import { LogSigner } from '@passledger/audit';
import { after, backups, DAY, noteBackup } from '@passledger/domain';
import { serviceContext } from '@passledger/ledger';
import { FileTransport } from '@passledger/mail';
import { StandIn } from '../../libs/storage/src/testing/stand-in';
import { eventually } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';
import { inDatabase } from './sealed-bytes';

let world: World;
afterEach(() => world.destroy());

const scrape = (key?: string | null) => world.call('GET', '/metrics', undefined, { key });
const lines = async (key?: string) => (await scrape(key)).body.split('\n');

it('counts commands by outcome and requests by route, and names nobody', async () => {
  world = await World.start();
  await world.onboard('zelda');
  await world.verify('zelda');
  await world.verify('zelda', 'not it');
  await world.verify('ghost', 'not it');
  await world.call('POST', '/v1/accounts', { accountName: 'zelda', email: 'z@example.edu' });
  await world.call('GET', '/zelda/private?token=zelda');

  const { headers, body } = await scrape();
  expect(headers.get('content-type')).toBe('text/plain; version=0.0.4; charset=utf-8');
  expect(body.split('\n')).toEqual(
    expect.arrayContaining([
      'passledger_commands_total{command="VerifyPassword",outcome="ok"} 1',
      'passledger_commands_total{command="VerifyPassword",outcome="invalid"} 2',
      'passledger_commands_total{command="RegisterAccount",outcome="ok"} 1',
      'passledger_commands_total{command="RegisterAccount",outcome="already-exists"} 1',
      'passledger_http_request_duration_seconds_count{method="POST",route="/v1/accounts/:name/initial-password",status="201"} 1',
      'passledger_http_request_duration_seconds_count{method="other",route="unknown",status="404"} 1',
      'passledger_hashing_queue_length 0',
      'passledger_projection_lag_seconds 0',
      'passledger_integrity_alarms 0',
      'passledger_store_up 1',
    ]),
  );
  expect(body).not.toMatch(/zelda|ghost/);
});

it('starts its counters at zero, and keeps those of the log over a restart', async () => {
  world = await World.start();
  await world.onboard('zelda');
  const counters = (fromLog: number, ofProcess: number) =>
    expect.arrayContaining([
      `passledger_events_total{type="CompromiseReported"} ${fromLog}`,
      `passledger_resets_total{kind="assisted",proof="photo-id"} ${fromLog}`,
      `passledger_commands_total{command="ReportCompromise",outcome="ok"} ${ofProcess}`,
      'passledger_commands_total{command="VerifyPassword",outcome="locked"} 0',
      'passledger_mail_attempts_total{outcome="refused",problem="recipient",code=""} 0',
    ]);
  expect(await lines()).toEqual(counters(0, 0));
  await world.must('POST', '/v1/accounts/zelda/compromise-reports', { reason: 'Phished' });
  await world.reset('zelda');
  expect(await lines()).toEqual(counters(1, 1));
  await world.stop();
  await world.start();
  expect(await lines()).toEqual(counters(1, 0));
});

it('counts accounts, coming expiries and second factors', async () => {
  world = await World.start();
  for (const name of ['staff', 'student', 'leaver']) await world.onboard(name);
  await world.must('PUT', '/v1/accounts/staff/roles', { roles: ['viewer'] });
  await world.must('PATCH', '/v1/accounts/leaver', { endsAt: after(world.clock.now(), DAY) });
  await world.register('new');
  await world.issue('new');
  world.clock.advance(8 * DAY);
  expect(await lines()).toEqual(
    expect.arrayContaining([
      'passledger_accounts{standing="open",state="initial"} 1',
      'passledger_accounts{standing="ended",state="active"} 1',
      'passledger_accounts{standing="suspended",state="revoked"} 0',
      'passledger_passwords_expiring{within_days="1"} 0',
      'passledger_passwords_expiring{within_days="7"} 1',
      'passledger_second_factor_accounts{staff="true",enrolled="false"} 1',
      'passledger_second_factor_accounts{staff="false",enrolled="false"} 2',
      'passledger_second_factor_accounts{staff="true",enrolled="true"} 0',
    ]),
  );
});

it('says when the last backup and checkpoint were made', async () => {
  world = await World.start();
  expect(await lines()).toContain('passledger_last_backup_timestamp_seconds 0');
  const now = world.clock.now();
  for (const takenAt of [now, after(now, -DAY)]) {
    const note = { takenAt, events: 1, digest: 'digest', takenBy: 'root' };
    await world.ledger.run(backups, undefined, serviceContext(), {
      decide: (latest) => noteBackup(latest, note),
    });
  }
  await world.settle();
  await world.service.app.get(LogSigner).checkpoint(async () => true);
  expect(await lines()).toEqual(
    expect.arrayContaining([
      `passledger_last_backup_timestamp_seconds ${Date.parse(now) / 1000}`,
      `passledger_last_checkpoint_timestamp_seconds ${Date.parse(now) / 1000}`,
      'passledger_unsigned_events 0',
    ]),
  );
  await world.register('zelda');
  expect(await lines()).toContain('passledger_unsigned_events 1');
});

it('is for viewers and auditors', async () => {
  world = await World.start();
  const keys = ['viewer', 'auditor', 'helpdesk'].map((role) => world.keyFor(role, role));
  const replies = await Promise.all([...(await Promise.all(keys)), null].map(scrape));
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 403, 401]);
});

it('shows waiting hashes, waiting mail and damage', async () => {
  world = await World.start({ PASSLEDGER_STORE_URL: '' });
  const send = jest.spyOn(FileTransport.prototype, 'send').mockRejectedValue(new Error('down'));
  await world.register('zelda');
  await world.must('POST', '/v1/accounts/zelda/initial-password', {});
  expect(await lines()).toContain('passledger_mail_waiting 1');
  send.mockRestore();

  await world.register('edited');
  inDatabase(join(world.dataDir, 'ledger.db'), (store) =>
    store.exec(`UPDATE events SET body = '{}' WHERE stream = 'account-edited'`),
  );
  await world.call('GET', '/v1/accounts/edited');
  await world.ledger.alarm.settled();
  expect(await lines()).toContain('passledger_integrity_alarms 1');

  let release!: (digest: Buffer) => void;
  jest.spyOn(world.argon2, 'derive').mockReturnValue(new Promise((done) => (release = done)));
  const guesses = Array.from({ length: 70 }, () => world.verify('ghost'));
  await eventually(async () => {
    expect((await scrape()).body).toMatch(/^passledger_hashing_queue_length [1-9]/m);
  }).finally(() => release(Buffer.alloc(32)));
  await Promise.all(guesses);
});

describe('while the store is away', () => {
  const server = new StandIn();
  beforeAll(() => server.start());
  afterAll(() => server.stop());

  it.each([
    ['down', () => server.stop(), () => server.start()],
    ['silent', () => (server.silent = true), async () => (server.silent = false)],
  ])('answers its last admitted callers and no others: %s', async (name, leave, comeBack) => {
    world = await World.start({
      PASSLEDGER_STORE_URL: `${server.url}&defaultDeadline=3000&streamPrefix=${name}`,
    });
    const regular = await world.keyFor('prometheus', 'viewer');
    const revoked = await world.must('POST', '/v1/clients', { name: 'old', roles: ['viewer'] });
    await Promise.all([scrape(regular), scrape(revoked.key)]);
    await world.must('DELETE', `/v1/clients/${revoked.id}`);
    expect((await scrape(revoked.key)).status).toBe(401);

    leave();
    const [known, ...others] = await Promise.all([regular, revoked.key, 'plk_x'].map(scrape));
    await comeBack();
    expect(known.body).toContain('passledger_store_up 0');
    expect(others.map(({ status }) => status)).toEqual([503, 503]);
    await eventually(async () => expect(await lines(regular)).toContain('passledger_store_up 1'));
  });
});

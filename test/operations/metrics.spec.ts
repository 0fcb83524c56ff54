import { join } from 'node:path';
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

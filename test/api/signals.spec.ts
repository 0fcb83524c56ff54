import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { PassledgerClient } from '@passledger/client';
import { DAY } from '@passledger/domain';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
let key: string;

beforeEach(async () => {
  world = await World.start();
  key = await world.keyFor('learning', 'subscriber');
});
afterEach(() => world.destroy());

const list = (query = '', as = key) =>
  world.must('GET', `/v1/signals${query}`, undefined, { key: as });
const told = (items: any[]) => items.map(({ type, data }) => `${type} ${data.accountName}`);
const report = (name: string) =>
  new PassledgerClient({ url: world.url, key: world.adminKey }).reportCompromise(name, {
    reason: 'Seen in a dump.',
    revoke: true,
  });
const createClient = (roles: string[], system: string) =>
  world.call('POST', '/v1/clients', { name: 'limited', roles, system });

async function registerSystem(name: string) {
  const { id } = await world.must('POST', '/v1/clients', { name, roles: ['system-owner'] });
  await world.must('POST', '/v1/systems', { name, owner: { kind: 'client', name: id } });
}

/** Resolves once the feed has begun, so that whatever happens next is in it. */
async function follow(options = {}, as = key) {
  let begin = () => {};
  const begun = new Promise<void>((resolve) => (begin = resolve));
  const client = new PassledgerClient({
    url: world.url,
    key: as,
    fetch: (address, request) => fetch(address, request).finally(begin),
  });
  const feed = client.followSignals(options)[Symbol.asyncIterator]();
  const first = feed.next();
  await begun;
  return async (count: number) => {
    const signals = [(await first).value];
    while (signals.length < count) signals.push((await feed.next()).value);
    await feed.return!();
    return signals;
  };
}

it("lists an account's transitions, with no detail, note, proof, address or staff", async () => {
  await world.onboard('ada', { givenName: 'Augusta' });
  world.clock.advance(DAY);
  await world.change('ada', PASSWORD, nthPassword(1));
  await report('ada');
  await world.reset('ada');

  const { items, next } = await list();
  expect([told(items), next]).toEqual([
    [
      'account.registered ada',
      'password.issued ada',
      'password.changed ada',
      'password.changed ada',
      'password.compromised ada',
      'password.reset ada',
    ],
    null,
  ]);
  const event = (await world.events('ada')).find(({ type }) => type === 'CompromiseReported');
  expect(items[4]).toEqual({
    id: event.id,
    type: 'password.compromised',
    timestamp: event.occurredAt,
    data: { accountName: 'ada', revoked: true },
    cursor: expect.any(String),
  });
  expect(JSON.stringify(items)).not.toMatch(/Augusta|@|dump|photo|admin|Id"/);
});

it('filters by types and time, and pages', async () => {
  await world.register('ada');
  await report('ada');
  world.clock.advance(DAY);
  await world.register('bo');
  await world.must('DELETE', '/v1/accounts/ada');

  const types = '?type=account.erased&type=password.compromised&limit=1';
  const first = await list(types);
  expect(told(first.items)).toEqual(['password.compromised ada']);
  expect(await list(`${types}&cursor=${first.next}`)).toMatchObject({
    items: [{ type: 'account.erased' }],
    next: null,
  });
  const later = await list(`?type=account.registered&since=${world.clock.now()}`);
  expect(told(later.items)).toEqual(['account.registered bo']);
});

it.each(['?type=PasswordChanged', '?type=', '?cursor=12', '?since=soon', '/feed?type=account'])(
  'refuses %s',
  async (rest) => {
    const { status, body } = await world.call('GET', `/v1/signals${rest}`, undefined, { key });
    expect([status, body.code]).toEqual([400, 'invalid-request']);
  },
);

it('keeps ids, order and cursors when the read models are built again', async () => {
  await world.onboard('ada');
  const { items } = await list();
  await world.stop();
  const files = readdirSync(world.dataDir).filter((name) => name.startsWith('projections'));
  expect(files).not.toEqual([]);
  for (const name of files) rmSync(join(world.dataDir, name));
  await world.start();
  expect((await list()).items).toEqual(items);
  expect((await list(`?cursor=${items[0].cursor}`)).items).toEqual(items.slice(1));
});

describe('the feed', () => {
  it('begins now, at the start or after a cursor, and gives what the list gives', async () => {
    await world.register('ada');
    await world.register('bo');
    const after = (await list()).items[0].cursor;
    const type = ['password.compromised', 'account.erased'];
    const feeds = await Promise.all(
      [{}, { from: 'start' }, { after }, { type }].map((o) => follow(o)),
    );
    await world.register('cy');
    await report('ada');

    const { items } = await list();
    expect(await feeds[0](2)).toEqual(items.slice(2));
    expect(await feeds[1](4)).toEqual(items);
    expect(await feeds[2](3)).toEqual(items.slice(1));
    expect(await feeds[3](1)).toEqual(items.slice(3));
  });

  it('refuses a cursor that it never gave out, before it begins', async () => {
    const feed = new PassledgerClient({ url: world.url, key }).followSignals({ after: '12' });
    await expect(feed[Symbol.asyncIterator]().next()).rejects.toMatchObject({ status: 400 });
  });

  it('leaves room for others when one subscriber opens too many', async () => {
    const closing = new AbortController();
    const open = (as: string) =>
      fetch(`${world.url}/v1/signals/feed`, {
        headers: { authorization: `Bearer ${as}` },
        signal: closing.signal,
      });
    const greedy = await Promise.all(Array.from({ length: 26 }, () => open(key)));
    const other = await open(await world.keyFor('library', 'subscriber'));
    closing.abort();
    expect(greedy.map(({ status }) => status).sort()).toEqual([...Array(25).fill(200), 503]);
    expect(other.status).toBe(200);
  });

  it('tells nothing more once its key is revoked', async () => {
    const client = await world.must('POST', '/v1/clients', { name: 'gone', roles: ['subscriber'] });
    const take = await follow({}, client.key);
    const refused = expect(take(1)).rejects.toMatchObject({ code: 'invalid-credentials' });
    await world.must('DELETE', `/v1/clients/${client.id}`);
    await world.register('ada');
    await refused;
  });
});

describe('a subscriber that is limited to a system', () => {
  beforeEach(() => registerSystem('moodle'));

  it('hears only of its accounts, and of the withdrawal of their access', async () => {
    const { body: client } = await createClient(['subscriber'], 'moodle');
    const take = await follow({}, client.key);
    const access = (method: string, name: string) =>
      world.must(method, `/v1/systems/moodle/accounts/${name}`);
    await world.register('ada');
    await world.register('bo');
    await access('PUT', 'ada');
    await report('bo');
    await report('ada');
    await access('DELETE', 'ada');
    await report('ada');
    await access('PUT', 'bo');

    const heard = [
      'access.granted ada',
      'password.compromised ada',
      'access.withdrawn ada',
      'access.granted bo',
    ];
    expect(told(await take(4))).toEqual(heard);
    expect(told((await list('', client.key)).items)).toEqual(heard);
    const listed = (await world.must('GET', '/v1/clients')).items;
    expect(listed.find(({ id }: any) => id === client.id).system).toBe('moodle');
  });

  it.each([
    [['subscriber'], 'moddle'],
    [['subscriber', 'viewer'], 'moodle'],
    [['verifier'], 'moodle'],
  ])('is not made with the roles %j and the system %s', async (roles, system) => {
    const { status, body } = await createClient(roles, system);
    expect([status, body.field]).toEqual([400, 'system']);
  });
});

it('opens to a subscriber only the two routes of signals', async () => {
  const { paths } = await world.must('GET', '/openapi.json');
  const open = Object.keys(paths).filter((path) =>
    Object.values<any>(paths[path]).some((each) => each['x-access'].includes('subscriber')),
  );
  expect(open).toEqual(['/v1/signals', '/v1/signals/feed']);
});

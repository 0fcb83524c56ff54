import { outcome } from '../testing/replies';
import { World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const create = (addressRanges?: string[]) =>
  world.must('POST', '/v1/clients', { name: 'portal', roles: ['viewer'], addressRanges });
const read = async (key: string, headers = {}) =>
  (await world.call('GET', '/v1/policy', undefined, { key, headers })).status;

describe('clause 2: an API client', () => {
  it('is shown its key once, and is shut out at once when revoked', async () => {
    const { id, key } = await create();
    expect(await read(key)).toBe(200);
    await world.must('DELETE', `/v1/clients/${id}`);
    expect(await read(key)).toBe(401);
    expect((await world.must('GET', '/v1/clients')).items).toContainEqual({
      id,
      name: 'portal',
      roles: ['viewer'],
      addressRanges: null,
      revoked: true,
      lastUsedAt: world.clock.now(),
    });
  });

  it('can be tied to address ranges, and untied', async () => {
    const { id, key } = await create(['192.0.2.0/24']);
    const tie = (addressRanges: string[] | null) =>
      world.must('PUT', `/v1/clients/${id}/address-ranges`, { addressRanges });
    expect(await read(key)).toBe(403);
    await tie(['2001:db8::/32', '127.0.0.0/8']);
    expect(await read(key)).toBe(200);
    await tie(['::/0']);
    expect(await read(key)).toBe(403);
    await tie(null);
    expect(await read(key)).toBe(200);
  });

  it.each([[[]], [['10']], [['192.0.2.0/33']], [['0x7f.1']], [['example.edu']], [['::/129']]])(
    'cannot be tied to %j',
    async (addressRanges) => {
      const body = { name: 'portal', roles: ['viewer'], addressRanges };
      expect(outcome(await world.call('POST', '/v1/clients', body))).toBe('400 invalid-request');
    },
  );
});

describe('forwarding headers', () => {
  let key: string;
  beforeAll(async () => ({ key } = await create(['192.0.2.0/24', '2001:db8:a::/48'])));

  async function trust(proxies: string) {
    world.env.PASSLEDGER_TRUSTED_PROXIES = proxies;
    await world.restart();
  }

  it.each(['', '198.51.100.7'])('count for nothing when the proxies are %j', async (proxies) => {
    await trust(proxies);
    const claim = '192.0.2.9';
    const headers = { 'x-forwarded-for': claim, 'x-real-ip': claim, forwarded: `for=${claim}` };
    expect(await read(key, headers)).toBe(403);
  });

  describe('from a configured proxy', () => {
    beforeAll(() => trust('127.0.0.1, 198.51.100.0/24'));

    it.each([
      ['192.0.2.255', 200],
      ['192.0.3.0', 403],
      ['::ffff:192.0.2.9', 200],
      ['2001:db8:a:1::9', 200],
      ['2001:db8:b::9', 403],
      ['192.0.2.9, 198.51.100.7', 200],
      ['192.0.2.9, 203.0.113.5', 403],
      ['192.0.2.7:51008', 200],
      ['[2001:db8:a::7]:443', 200],
      ['[2001:db8:a::7]', 200],
      ['192.0.2.7:51008,198.51.100.7:80', 200],
      ['192.0.3.7:51008', 403],
      ['unknown', 403],
    ])('name the nearest caller that is no proxy: %s is %i', async (chain, status) => {
      expect(await read(key, { 'x-forwarded-for': chain })).toBe(status);
    });
  });
});

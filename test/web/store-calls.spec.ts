import { staffMember, Visitor } from '../testing/browserless';
import { PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start();
});
afterAll(() => world.destroy());

afterEach(() => jest.restoreAllMocks());

/** Every call to the log or the vault that a request makes, reads and writes alike, in order. */
async function callsOf(request: () => Promise<{ status: number }>, status = 200) {
  const calls: string[] = [];
  function watch(port: any, methods: string[]) {
    for (const method of methods) {
      const call = port[method].bind(port);
      jest.spyOn(port, method).mockImplementation((...input) => {
        calls.push(method === 'readAll' ? method : `${method} ${String(input[0])}`);
        return call(...input);
      });
    }
  }
  watch(world.ledger.rawLog, ['readStream', 'readAll', 'append']);
  watch(world.ledger.vault['store'], ['get', 'put', 'destroy', 'list']);
  expect((await request()).status).toBe(status);
  jest.restoreAllMocks();
  return calls;
}

describe('the calls to the store', () => {
  let staff: Visitor;
  beforeAll(async () => {
    await world.onboard('u1');
    staff = await staffMember(world, 'desk', 'helpdesk');
    // Background jobs would add calls that no request made.
    await world.background.runner.stop();
  });

  it('are at most fifteen for a sign-in with its home page', async () => {
    const visitor = new Visitor(world);
    await visitor.get('/sign-in');
    world.ledger.recent.forget('account-u1');

    const credentials = { accountName: 'u1', password: PASSWORD };
    const signIn = await callsOf(() => visitor.post('/sign-in', credentials), 303);
    const home = await callsOf(() => visitor.get('/'));
    expect(signIn.length + home.length).toBeLessThanOrEqual(15);
    expect(signIn.filter((call) => call === 'readStream policy')).toHaveLength(1);
    expect(home).toEqual([
      'get sessions',
      'readStream account-u1',
      'readStream policy',
      // The recent activity, the owner's groups, and the owner's name and language.
      'readStream account-u1',
      'readAll',
      'get secrets',
    ]);
  });

  it.each([
    ['/policies', 'get secrets'],
    ['/compromise', 'get secrets'],
    ['/console/accounts', 'readAll'],
  ])('read the account and the policy once for %s', async (path, last) => {
    expect(await callsOf(() => staff.get(path))).toEqual([
      'get sessions',
      'readStream account-desk',
      'readStream policy',
      last,
    ]);
  });
});

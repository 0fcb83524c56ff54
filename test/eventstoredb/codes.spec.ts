import { useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { enrol, signInWith } from '../testing/authenticator';
import { inParallel, outcome, tally } from '../testing/replies';
import { World } from '../testing/world';
import { siblingOf } from './instances';

const server = useServer();

describe('a second factor on two instances', () => {
  let a: World;
  let b: World;
  let app: Awaited<ReturnType<typeof enrol>>;
  const race = async (code: string) =>
    tally((await inParallel(6, (n) => signInWith(n % 2 ? a : b, 'u1', code))).map(outcome));
  const ONCE = { 201: 1, '401 invalid-credentials': 5 };

  beforeAll(async () => {
    a = await World.start({ PASSLEDGER_STORE_URL: withPrefix(server()) });
    app = await enrol(a, await a.onboard('u1'));
    b = siblingOf(a);
    await b.start();
  });
  afterAll(() => Promise.all([a.destroy(), b.destroy()]));

  it('does not take on one the code that enrolled it on the other', async () => {
    expect(outcome(await signInWith(b, 'u1', app.code()))).toBe('401 invalid-credentials');
  });

  it("takes each of the app's codes once", async () => {
    for (let round = 0; round < 3; round++) expect(await race(app.next())).toEqual(ONCE);
  });

  it('takes each recovery code once', async () => {
    for (const code of app.recoveryCodes.slice(0, 3)) expect(await race(code)).toEqual(ONCE);
  });
});

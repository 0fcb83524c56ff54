import { DAY, MINUTE } from '@passledger/domain';
import {
  ANSWERS,
  enrolApp,
  nextCode,
  secretOn,
  signedIn,
  staffMember,
  twice,
  Visitor,
} from '../testing/browserless';
import { nthPassword, PASSWORD, World } from '../testing/world';

const STEP = '/sign-in/second-factor';
const APP = '/second-factor/authenticator';
const RENEW = '/second-factor/recovery-codes';
const currentPassword = PASSWORD;

describe('second factors in the portal', () => {
  let world: World;
  beforeAll(async () => (world = await World.start()));
  afterAll(() => world.destroy());

  async function enrolled(accountName: string) {
    await world.onboard(accountName);
    const visitor = await signedIn(world, accountName);
    return { visitor, ...(await enrolApp(world, visitor)) };
  }

  async function halfWay(accountName: string, password = PASSWORD) {
    const visitor = new Visitor(world);
    expect((await visitor.submit('/sign-in', { accountName, password })).location).toBe(STEP);
    return visitor;
  }

  const removalOn = async (visitor: Visitor) =>
    /\/second-factor\/removal\/[^"]+/.exec((await visitor.get('/second-factor')).html)![0];
  const failuresDuring = async (action: () => Promise<unknown>) =>
    (await world.eventsDuring(action)).filter(({ type }) => type === 'AttemptFailed').length;

  it('enrols an app with the password and a first code, and shows the codes once', async () => {
    await world.onboard('ann');
    const visitor = await signedIn(world, 'ann');
    expect((await visitor.submit(APP, { currentPassword: 'guess' })).status).toBe(401);
    expect((await visitor.get(`${APP}/confirmation`)).location).toContain('enrolment-ended');

    const path = (await visitor.submit(APP, { currentPassword })).location!;
    const scan = await visitor.get(path);
    const secret = secretOn(scan);
    expect(secret).toMatch(/^[A-Z2-7]{32}$/);
    expect(scan.html).toMatch(new RegExp(`<svg class="qr".*href="otpauth://totp/.*${secret}`));
    const wrong = await visitor.post(path, { code: '12345' });
    expect([wrong.status, secretOn(wrong)]).toEqual([401, secret]);
    expect((await world.account('ann')).secondFactors).toEqual([]);

    const code = nextCode(world, secret);
    const codes = secretOn(await visitor.post(path, { code })).split('\n');
    expect(new Set(codes).size).toBe(10);
    expect((await visitor.post(path, { code })).location).toContain('enrolment-ended');
    expect((await visitor.get('/second-factor')).text).toContain('10 left');
    expect((await visitor.get('/')).text).toMatch(/Recovery codes issued.*Second factor added/);
    expect((await (await halfWay('ann')).post(STEP, { code })).status).toBe(401);
    for (const each of [secret, ...codes]) expect(world.logs.join('')).not.toContain(each);
  });

  it('forgets an enrolment that is not confirmed in time', async () => {
    await world.onboard('slow');
    const visitor = await signedIn(world, 'slow');
    const path = (await visitor.submit(APP, { currentPassword })).location!;
    const secret = secretOn(await visitor.get(path));
    world.clock.advance(15 * MINUTE);
    const late = await visitor.post(path, { code: nextCode(world, secret) });
    expect(late.location).toContain('enrolment-ended');
    expect((await world.account('slow')).secondFactors).toEqual([]);
  });

  it('opens nothing between the password and the code, and then goes where it was asked', async () => {
    const { secret } = await enrolled('ben');
    const visitor = new Visitor(world);
    const credentials = { accountName: 'ben', password: PASSWORD };
    const step = (await visitor.submit('/sign-in?next=/sessions', credentials)).location!;
    expect([...visitor.cookies.keys()]).toEqual(['passledger_visitor', 'passledger_waiting']);

    const token = visitor.cookies.get('passledger_waiting')!;
    const impatient = new Visitor(world);
    impatient.cookies.set('passledger_session', token);
    expect((await impatient.get('/')).location).toMatch(/^\/sign-in/);
    expect((await world.call('GET', '/v1/portal/session', undefined, { key: token })).status).toBe(
      401,
    );

    expect(await failuresDuring(() => visitor.submit(step))).toBe(0);
    expect((await visitor.post(step, { credential: '{' })).status).toBe(400);
    expect((await visitor.post(step, { credential: 'null' })).status).toBe(401);
    expect((await visitor.post(step, { code: 'wrong' })).text).toContain('was not accepted');
    const typed = nextCode(world, secret).replace(/^.../, '$& ');
    expect((await visitor.post(step, { code: typed })).location).toBe('/sessions');
    expect([...visitor.cookies.keys()].sort().join()).toMatch(/known.*session.*visitor$/);

    const back = await visitor.post(step, { code: typed });
    expect((await visitor.get(back.location!)).location).toBe('/sessions');
  });

  it('starts a sign-in again once it has waited five minutes, or its password has gone', async () => {
    const { secret } = await enrolled('cat');
    const slow = await halfWay('cat');
    world.clock.advance(5 * MINUTE);
    const overtaken = await halfWay('cat');
    await world.reset('cat');
    for (const visitor of [slow, overtaken]) {
      const { location } = await visitor.post(STEP, { code: nextCode(world, secret) });
      expect((await visitor.get(location!)).text).toContain('Start again');
    }
  });

  it('takes each recovery code once, and warns when few are left', async () => {
    const { visitor, codes } = await enrolled('dan');
    for (const code of codes.slice(0, 8))
      expect((await (await halfWay('dan')).post(STEP, { code })).location).toBe('/');
    const spent = await (await halfWay('dan')).post(STEP, { code: codes[0] });
    expect(spent.status).toBe(401);
    expect((await visitor.get('/')).text).toContain('You have 2 recovery codes left');
  });

  it('locks out a guesser of codes, however often they give the right password', async () => {
    const { visitor, secret } = await enrolled('dee');
    for (let failures = 0; failures < 10; failures++)
      await (await halfWay('dee')).post(STEP, { code: 'wrong' });
    const guesser = await halfWay('dee');
    expect((await guesser.post(STEP, { code: nextCode(world, secret) })).status).toBe(401);
    expect((await visitor.get('/')).text).toContain('codes are refused from browsers that');

    await visitor.submit('/sign-out');
    await visitor.submit('/sign-in', { accountName: 'dee', password: PASSWORD });
    expect((await visitor.post(STEP, { code: nextCode(world, secret) })).location).toBe('/');
  });

  it('renews the codes only with the password and a present factor', async () => {
    const { visitor, secret, codes } = await enrolled('eve');
    expect((await visitor.submit(RENEW, { currentPassword })).text).toContain('Enter a code');
    const wrong = await visitor.post(RENEW, { currentPassword: 'guess', code: codes[0] });
    expect(wrong.text).toContain('not your current password');
    expect(wrong.html).not.toContain(codes[0]);
    const refused = await visitor.post(RENEW, { currentPassword, code: 'wrong' });
    expect(refused.html).toContain('<a href="#code">That code or passkey was not accepted');

    const shown = await visitor.post(RENEW, { currentPassword, code: nextCode(world, secret) });
    const waiting = await halfWay('eve');
    expect((await waiting.post(STEP, { code: codes[1] })).status).toBe(401);
    expect((await waiting.post(STEP, { code: secretOn(shown).split('\n')[1] })).status).toBe(303);
  });

  it('replaces an app only with a present factor, and the old one then opens nothing', async () => {
    const { visitor, secret: former } = await enrolled('fay');
    expect((await visitor.submit(APP, { currentPassword })).status).toBe(401);
    const { secret } = await enrolApp(world, visitor, { code: nextCode(world, former) });
    const waiting = await halfWay('fay');
    expect((await waiting.post(STEP, { code: nextCode(world, former) })).status).toBe(401);
    expect((await waiting.post(STEP, { code: nextCode(world, secret) })).status).toBe(303);
  });

  it('ends other sessions for good at the first factor, which takes itself to remove', async () => {
    await world.onboard('gus');
    const [owner, thief] = [await signedIn(world, 'gus'), await signedIn(world, 'gus')];
    const { secret } = await enrolApp(world, owner);
    const path = await removalOn(owner);
    expect((await owner.get(path)).text).toContain('your only second factor');
    expect((await owner.post(path, { currentPassword })).status).toBe(401);
    expect((await owner.post(path, { code: nextCode(world, secret) })).status).toBe(400);
    const removed = await owner.post(path, { currentPassword, code: nextCode(world, secret) });
    expect((await owner.get(removed.location!)).text).toContain('is removed');
    expect((await thief.get('/')).location).toMatch(/^\/sign-in/);
    expect((await world.signIn('gus')).status).toBe(201);
  });

  it('is skipped by no reset, recovery or expiry', async () => {
    const { secret } = await enrolled('hal');
    async function replace(present: string, next: string) {
      const visitor = await halfWay('hal', present);
      await visitor.post(STEP, { code: nextCode(world, secret) });
      expect((await visitor.get('/')).location).toBe('/password');
      await visitor.submit('/password', twice(next));
      expect((await visitor.get('/')).status).toBe(200);
    }
    const temporary = await world.reset('hal');
    // Stopping half-way does not spend its one sign-in.
    await halfWay('hal', temporary);
    await replace(temporary, nthPassword(1));
    world.clock.advance(DAY);
    const link = `/recover/${await world.recoveryToken('hal')}`;
    await new Visitor(world).submit(link, { ...ANSWERS, ...twice(nthPassword(2)) });
    await halfWay('hal', nthPassword(2));
    world.clock.advance(180 * DAY);
    await replace(nthPassword(2), nthPassword(3));
  });

  it('says which system needs a code, before the app is added and before it is removed', async () => {
    await world.onboard('ida');
    const system = { owner: { kind: 'person', name: 'ida' }, requirements: { secondFactor: true } };
    await world.must('POST', '/v1/systems', { name: 'payroll', ...system });
    await world.must('PUT', '/v1/systems/payroll/accounts/ida', {});
    const visitor = await signedIn(world, 'ida');
    expect((await visitor.get('/')).text).toMatch(
      /To get into payroll.*payroll A code from an authenticator app/,
    );
    await enrolApp(world, visitor);
    expect((await visitor.get('/')).text).not.toContain('To get into payroll');
    expect((await visitor.get(await removalOn(visitor))).text).toContain('cannot get into payroll');
  });

  it('offers passkeys at localhost to a browser that came to the IP address', async () => {
    await world.onboard('jon');
    const { html } = await (await signedIn(world, 'jon')).get('/second-factor');
    expect(html).toContain(`href="${world.url.replace('127.0.0.1', 'localhost')}/second-factor"`);
    expect(html).not.toContain('Add a passkey');
  });

  it('tells staff whose roles are inactive what to do, in their language', async () => {
    const visitor = await staffMember(world, 'kim', 'helpdesk');
    await world.amend({ staffSecondFactor: true });
    for (const path of ['/', '/second-factor', '/console', '/console/accounts']) {
      const { status, text } = await visitor.get(path);
      expect([status, text]).toEqual([
        path.startsWith('/console') ? 403 : 200,
        expect.stringContaining('requires staff to use a second factor'),
      ]);
    }
    expect((await visitor.get('/console?language=zh-Hans')).text).toContain('需要双重验证');
    await visitor.get('/?language=en');
    await enrolApp(world, visitor);
    expect((await visitor.get('/console/accounts')).status).toBe(200);
    expect((await visitor.get(await removalOn(visitor))).text).toContain('roles will be inactive');
  });
});

it('says why there are no passkeys where browsers allow none', async () => {
  const world = await World.start({ PASSLEDGER_PUBLIC_URL: 'http://id.example.edu' });
  try {
    await world.onboard('lee');
    const visitor = await signedIn(world, 'lee');
    const why = 'only on an https address with a host name';
    expect((await visitor.get('/second-factor')).text).toContain(why);
    expect((await visitor.post('/second-factor/passkey', { currentPassword })).text).toContain(why);
  } finally {
    await world.destroy();
  }
});

import { after, DAY, MINUTE } from '@passledger/domain';
import { ANSWERS, enrolApp, signedIn, staffMember, twice, Visitor } from '../testing/browserless';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

const FIREFOX = 'Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0';

describe('what an owner can see and do', () => {
  let world: World;
  beforeAll(async () => (world = await World.start()));
  afterAll(() => world.destroy());

  const linkTo = async (address: string) =>
    /\/confirm-address\/\S+/.exec((await world.mails(address)).at(-1)!.text)![0];
  const addressOf = async (name: string) =>
    (await world.must('GET', `/v1/accounts/${name}/details`)).recoveryEmail;

  /** Resolves to where the first password leads. */
  async function onboard(name: string, details = {}, roles: string[] = []) {
    await world.register(name, details);
    await world.must('PUT', `/v1/accounts/${name}/roles`, { roles });
    const password = await world.issue(name);
    const key = await world.session(name, password);
    await world.must('POST', '/v1/portal/acknowledgement', {}, { key });
    await world.must('PUT', '/v1/portal/security-questions', { questions: QUESTIONS }, { key });
    const visitor = await signedIn(world, name, password);
    return { visitor, next: (await visitor.submit('/password', twice(PASSWORD))).location! };
  }

  it('are told when their account starts or ends, and not of an expiry after its end', async () => {
    const { visitor } = await onboard('visiting');
    const homeWith = async (dates: object) => {
      await world.must('PATCH', '/v1/accounts/visiting', dates);
      return (await visitor.get('/')).text;
    };
    const from = (milliseconds: number) => after(world.clock.now(), milliseconds);
    expect(await homeWith({ endsAt: from(200 * DAY) })).toMatch(
      /Expires in 180 days.*Account ends/,
    );
    const ending = await homeWith({ endsAt: from(MINUTE) });
    expect(ending).toContain('Your account ends within a day');
    expect(ending).not.toContain('Expires');
    expect(await homeWith({ startsAt: from(DAY), endsAt: null })).toContain(
      'Your account starts on',
    );
  });

  describe('their recovery address', () => {
    it('is asked for after the first password, which need not be typed again at once', async () => {
      const { visitor, next } = await onboard('new');
      const { html } = await visitor.get(next);
      expect(html).toContain('<a href="/">Skip for now');
      expect(html).not.toContain('currentPassword');
      expect((await visitor.post(next, { address: 'home' })).text).toContain('one whole mail');
      const sent = await visitor.post(next, { address: 'new@home.example' });
      expect(sent.location).toBe('/?notice=address-proposed');
      expect((await visitor.get('/recovery-address')).text).toContain('is waiting for you');

      world.clock.advance(10 * MINUTE);
      const late = await visitor.post(next, { address: 'other@home.example' });
      expect([late.status, late.html]).toEqual([400, expect.stringContaining('#currentPassword')]);
    });

    it('is not asked of those who have one, or of staff, who cannot set it', async () => {
      const home = '/?notice=password-chosen';
      expect((await onboard('given', { recoveryEmail: 'g@home.example' })).next).toBe(home);
      expect((await onboard('boss', {}, ['admin'])).next).toBe('/console');
      const { visitor, next } = await onboard('desk', {}, ['helpdesk']);
      expect(next).toBe(home);
      expect((await visitor.get('/recovery-address')).text).toContain('only an administrator');
      const sent = await visitor.post('/recovery-address', { address: 'd@home.example' });
      expect(sent.status).toBe(403);
    });

    it("is confirmed by its link's button, in the owner's session alone", async () => {
      for (const name of ['mover', 'stranger']) await world.onboard(name);
      const address = 'mover@home.example';
      await (await signedIn(world, 'mover')).submit('/recovery-address', { address });
      const link = await linkTo(address);
      const stranger = await signedIn(world, 'stranger');
      expect((await stranger.submit(link)).text).toContain('for another account');

      const visitor = new Visitor(world);
      const signIn = (await visitor.get(link)).location!;
      const credentials = { accountName: 'mover', password: PASSWORD };
      expect((await visitor.submit(signIn, credentials)).location).toBe(link);
      expect((await visitor.post(link, { formToken: stranger.formToken })).status).toBe(403);
      await visitor.get(link);
      expect(await addressOf('mover')).toBeFalsy();

      const { location } = await visitor.post(link);
      expect((await visitor.get(location!)).text).toContain(`Recovery address ${address}`);
      expect((await visitor.post(link)).status).toBe(410);
      expect(world.logs.join('')).not.toContain(link.split('/')[2]);
    });

    it('can be asked for ten times a day, and the page says when it can again', async () => {
      await world.onboard('restless');
      const visitor = await signedIn(world, 'restless');
      const ask = () => visitor.post('/recovery-address', { address: 'r@home.example' });
      for (let times = 0; times < 10; times++) expect((await ask()).status).toBe(303);
      const { status, text } = await ask();
      expect([status, text]).toEqual([429, expect.stringContaining('Try again in 24 hours')]);
    });
  });

  it.each([
    ['by-mail', 'By-Mail@example.edu'],
    ['wide', 'ｗｉｄｅ'],
  ])('%s recovers and signs in as %s, also after Back', async (name, accountName) => {
    await world.onboard(name);
    world.clock.advance(DAY);
    const visitor = new Visitor(world);
    await visitor.submit('/forgot', { accountName });
    const link = `/recover/${await world.linkToken(name, 'recover')}`;
    expect((await visitor.get(link)).text).toContain(`the account ${name}.`);

    const credentials = { accountName, password: await world.reset(name) };
    await visitor.submit('/sign-in', credentials);
    expect((await visitor.post('/sign-in', credentials)).location).toBe('/');
    expect((await visitor.get('/password')).status).toBe(200);
  });

  it('lists their sessions, and ends one or all the others', async () => {
    await world.onboard('many');
    const [first, second] = [
      await signedIn(world, 'many', PASSWORD, { 'user-agent': FIREFOX }),
      await signedIn(world, 'many'),
    ];
    const visitor = await signedIn(world, 'many');
    const holding = () =>
      Promise.all(
        [first, second, visitor].map(async (each) => (await each.get('/')).status === 200),
      );
    const { html } = await visitor.get('/sessions');
    const id = /id="session-(\w+)">Firefox · Windows<span class="hint">127\.0\.0\.1/.exec(html)![1];
    await visitor.post('/sessions', { id });
    expect(await holding()).toEqual([false, true, true]);
    expect((await visitor.post('/sessions', { id })).text).toContain('had already ended');
    await visitor.post('/sessions');
    expect(await holding()).toEqual([false, false, true]);
  });

  it("shows each try of their password, a page at a time, and no one else's", async () => {
    for (const name of ['watched', 'other']) await world.onboard(name);
    for (let times = 0; times < 16; times++) await world.verify('watched', PASSWORD, 'library');
    world.clock.advance(MINUTE);
    await world.verify('other', PASSWORD, 'casino');
    const guess = { accountName: 'watched', password: 'guess', system: 'wifi' };
    await world.must('POST', '/v1/verifications', { ...guess, address: '192.0.2.7' });
    world.clock.advance(MINUTE);
    const visitor = await signedIn(world, 'watched');
    const { text, html } = await visitor.get('/sessions');
    expect(text).toMatch(/This portal .*? Signed in wifi .*? 192\.0\.2\.7 Wrong password.*library/);
    expect(text).not.toContain('casino');
    const earlier = await visitor.get(/\/sessions\?cursor=[^"]+/.exec(html)![0]);
    expect([text, earlier.text].map((each) => each.match(/library/g)!.length)).toEqual([13, 3]);
  });

  it('leads password managers to the form', async () => {
    const { location } = await new Visitor(world).get('/.well-known/change-password');
    expect(location).toBe('/password');
  });

  it("counts down to the day on which a system's shorter life ends", async () => {
    await world.onboard('brief');
    const system = { owner: { kind: 'person', name: 'brief' }, requirements: { maxAgeDays: 30 } };
    await world.must('POST', '/v1/systems', { name: 'vault', ...system });
    await world.must('PUT', '/v1/systems/vault/accounts/brief', {});
    world.clock.advance(24 * DAY);
    const { text } = await (await signedIn(world, 'brief')).get('/');
    expect(text).toContain('Expires in 6 days That is when vault stops taking it');
  });

  it('lists the keys and factors that a thief may have left, after a report', async () => {
    const visitor = await staffMember(world, 'maker', 'admin');
    const client = { name: '<Backup>', roles: ['verifier'] };
    await world.must('POST', '/v1/clients', client, { key: await world.session('maker') });
    await enrolApp(world, visitor);
    const { text } = await visitor.submit('/compromise', { reason: 'My laptop was stolen.' });
    expect(text).toMatch(/keys that you made.*<Backup>.*added lately.*Authenticator app/);
    expect(text).not.toContain('Sign out');
    expect(visitor.cookies.has('passledger_session')).toBe(false);
  });

  it('confirms no name or fact to the holder of a recovery link before the answers', async () => {
    await world.onboard('private', { familyName: 'Okafor', publicFacts: ['1994-07-23'] });
    world.clock.advance(DAY);
    const link = `/recover/${await world.recoveryToken('private')}`;
    const [holder, owner] = [new Visitor(world), await signedIn(world, 'private')];
    await holder.get(link);
    const password = 'Kettle-Okafor-23071994';
    const broken = async (visitor: Visitor, path: string) =>
      JSON.parse((await visitor.post(`${path}/check`, { password })).html).broken;
    expect(await broken(owner, '/password')).toEqual(['personal-name', 'well-known']);
    expect(await broken(holder, link)).toEqual([]);

    const guessing = { ...ANSWERS, 'answers.0.answer': 'No idea' };
    const [personal, other] = [
      await holder.post(link, { ...guessing, ...twice(password) }),
      await holder.post(link, { ...guessing, ...twice(nthPassword(1)) }),
    ];
    expect([personal.status, personal.html]).toEqual([401, other.html]);
    const answered = await holder.post(link, { ...ANSWERS, ...twice(password) });
    expect(answered.text).toContain('Leave out every part of your own name');
  });

  it('gives a new cookie with a new password, and the old one opens nothing', async () => {
    await world.onboard('changer');
    world.clock.advance(DAY);
    const visitor = await signedIn(world, 'changer');
    const copy = new Visitor(world);
    copy.cookies.set('passledger_session', visitor.cookies.get('passledger_session')!);
    expect((await copy.get('/')).status).toBe(200);
    await visitor.submit('/password', { currentPassword: PASSWORD, ...twice(nthPassword(1)) });
    expect([(await visitor.get('/')).status, (await copy.get('/')).status]).toEqual([200, 303]);
  });

  it('lets a known browser in while strangers are locked out, and says so', async () => {
    await world.onboard('besieged');
    const credentials = { accountName: 'besieged', password: PASSWORD };
    const [known, stranger] = [await signedIn(world, 'besieged'), new Visitor(world)];
    expect((await known.submit('/sign-out')).location).toBe('/sign-in?notice=signed-out');
    for (let failures = 0; failures < 10; failures++)
      await stranger.submit('/sign-in', { ...credentials, password: 'guess' });
    expect((await stranger.post('/sign-in', credentials)).status).toBe(401);

    expect((await known.submit('/sign-in', credentials)).location).toBe('/');
    expect((await known.get('/')).text).toContain('refused from browsers that you have not signed');
    const fields = { currentPassword: PASSWORD };
    expect((await known.submit('/second-factor/authenticator', fields)).status).toBe(303);
    expect((await stranger.post('/sign-in', credentials)).status).toBe(401);
  });
});

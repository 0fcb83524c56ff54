import { DAY } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { TEXTS } from '../../libs/pages/src/texts';
import { ANSWERS, secretOn, signedIn, twice, Visitor } from '../testing/browserless';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

const MARKUP = '<img src=x onerror="alert(1)">';
const questionFields = (questions = QUESTIONS) =>
  Object.fromEntries(
    questions.flatMap(({ question, answer }, index) => [
      [`questions.${index}.question`, question],
      [`questions.${index}.answer`, answer],
    ]),
  );

describe('the portal', () => {
  let world: World;
  beforeAll(async () => (world = await World.start({ PASSLEDGER_TIME_ZONE: 'Australia/Sydney' })));
  afterAll(() => world.destroy());
  afterEach(() => jest.restoreAllMocks());

  it('says when the password expires and can be changed, in the named time zone', async () => {
    await world.onboard('dates');
    const visitor = await signedIn(world, 'DATES');
    const { text } = await visitor.get('/');
    expect(text).toContain('Expires in 180 days Expires 29 Aug 2026, 19:00');
    expect(text).toContain('From 3 March 2026 at 20:00 (Australia/Sydney)');
    const early = await visitor.submit('/password', {
      currentPassword: PASSWORD,
      ...twice(nthPassword(1)),
    });
    expect([early.status, early.text]).toEqual([
      409,
      expect.stringContaining('before 3 March 2026 at 20:00'),
    ]);
  });

  it('leads through the first steps in order, and opens nothing else meanwhile', async () => {
    await world.register('fresh');
    await world.must('PUT', '/v1/accounts/fresh/roles', { roles: ['admin'] });
    const visitor = await signedIn(world, 'fresh', await world.issue('fresh'));
    const onlyOpen = async (step: string) => {
      for (const path of ['/', '/policies', '/questions', '/password', '/compromise', '/console']) {
        expect((await visitor.get(path)).location).toBe(path === step ? null : step);
      }
    };
    expect((await visitor.post('/password', twice(PASSWORD))).location).toBe('/policies');
    expect((await visitor.post('/policies')).text).toContain('Tick the box');
    await onlyOpen('/policies');
    await visitor.post('/policies', { acknowledged: 'yes' });
    const repeated = await visitor.post(
      '/questions',
      questionFields([QUESTIONS[0], QUESTIONS[0], QUESTIONS[1]]),
    );
    expect(repeated.text).toContain('make each one different');
    await onlyOpen('/questions');
    await visitor.post('/questions', questionFields());
    await onlyOpen('/password');
    expect((await visitor.get('/password')).text).toContain('At least 15 characters');
    await visitor.post('/password', twice(PASSWORD));
    expect((await visitor.get('/console')).location).toBe('/console/dashboard');
  });

  it('never costs the holder of a temporary password their one session', async () => {
    await world.onboard('once');
    const password = await world.reset('once');
    const visitor = new Visitor(world);
    await visitor.submit('/sign-in', { accountName: 'once', password });
    expect((await visitor.post('/sign-in', { accountName: 'once', password })).location).toBe('/');
    expect((await visitor.get('/sign-in')).location).toBe('/');
    expect((await visitor.get('/sign-out')).text).toContain('works only once');
    await visitor.get('/recover/gone');
    await visitor.post('/password', { formToken: 'stale' });
    const mistyped = await visitor.submit('/password', {
      newPassword: nthPassword(1),
      confirmation: nthPassword(2),
    });
    expect(mistyped.text).toContain('The two new passwords differ');
    expect(mistyped.html).not.toContain(nthPassword(1));
    expect((await visitor.submit('/password', twice(PASSWORD))).text).toContain(
      'You have had this password before',
    );
    await visitor.submit('/password?language=zh-Hans', twice(nthPassword(1)));
    expect(await world.verify('once', nthPassword(1))).toBe('ok');
  });

  it('answers an unknown, a suspended and a locked account like a wrong password', async () => {
    for (const name of ['wrong', 'suspended', 'locked']) await world.onboard(name);
    await world.must('POST', '/v1/accounts/suspended/suspension', { reason: 'Misuse' });
    for (let failures = 0; failures < 10; failures++) await world.signIn('locked', 'guess');
    const pages = new Set<string>();
    const visitor = new Visitor(world);
    for (const accountName of ['unknown', 'wrong', 'suspended', 'locked']) {
      const { status, html } = await visitor.submit('/sign-in', {
        accountName,
        password: accountName === 'wrong' ? 'guess' : PASSWORD,
      });
      pages.add(status + html.replace(`value="${accountName}"`, ''));
    }
    expect([...pages]).toEqual([expect.stringMatching(/^401.*name or password is wrong/)]);
  });

  it('keeps the session when the current password is wrong or left out', async () => {
    await world.onboard('careful');
    const visitor = await signedIn(world, 'careful');
    const questions = QUESTIONS.with(0, { question: MARKUP, answer: 'Yes' });
    const save = (currentPassword: string) =>
      visitor.submit('/questions', { ...questionFields(questions), currentPassword });
    expect((await save('')).text).toContain('Enter your current password');
    expect((await save('guess')).text).toContain('not your current password');
    expect((await save(PASSWORD)).location).toBe('/?notice=questions-saved');
    expect((await world.must('GET', '/v1/accounts/careful/details')).securityQuestions[0]).toBe(
      MARKUP,
    );
  });

  it('recovers with the answers, and spends the link only on success', async () => {
    await world.onboard('forgetful');
    world.clock.advance(DAY);
    const visitor = new Visitor(world);
    await visitor.submit('/forgot', { accountName: ' Forgetful ' });
    const token = await world.linkToken('forgetful', 'recover');
    const link = `/recover/${token}`;
    const wrong = await visitor.submit(link, {
      ...ANSWERS,
      'answers.1.answer': 'Rex',
      ...twice(nthPassword(1)),
    });
    expect(wrong.text).toContain('At least one answer is wrong');
    expect(
      (await visitor.post(link, { ...ANSWERS, ...twice('Forgetful-otter-41') })).text,
    ).toContain('Leave out your account name');
    const check = async (password: string) =>
      JSON.parse((await visitor.post(`${link}/check`, { password })).html).broken;
    expect(await check('Kettle-forgetful-41')).toEqual(['account-name']);
    expect(await check(PASSWORD)).toEqual([]);
    expect((await visitor.post(link, { ...ANSWERS, ...twice(nthPassword(1)) })).status).toBe(303);
    expect((await visitor.post(`${link}/check`, { password: PASSWORD })).status).toBe(410);
    expect(world.logs.join('')).not.toContain(token);
  });

  it('takes a report of a compromise, and then demands a new password at once', async () => {
    await world.onboard('phished');
    const visitor = await signedIn(world, 'phished');
    const { location } = await visitor.submit('/compromise', {
      reason: 'I typed it into a fake page.',
    });
    expect(await world.verify('phished')).toBe('change-required');
    await visitor.submit(location!, { accountName: 'phished', password: PASSWORD });
    expect((await visitor.get('/password')).text).toContain('must be changed');
    await visitor.post('/password', twice(nthPassword(1)));
    expect(await world.verify('phished', nthPassword(1))).toBe('ok');
  });

  it('names a system that refuses the password, and hands out a group password once', async () => {
    await world.onboard('member');
    const owner = { kind: 'person', name: 'member' };
    await world.must('POST', '/v1/systems', {
      name: 'payroll',
      owner,
      requirements: { minLength: 24 },
    });
    await world.must('PUT', '/v1/systems/payroll/accounts/member', {});
    await world.must('POST', '/v1/groups', {
      name: 'lab',
      justification: 'One login.',
      members: ['member'],
    });
    const visitor = await signedIn(world, 'member');
    const { text } = await visitor.get('/');
    expect(text).toMatch(
      /requirements of payroll.*Can be changed Now.*payroll At least 24 characters.*Collect the password of lab/,
    );
    const password = secretOn(await visitor.submit('/groups/lab', { currentPassword: PASSWORD }));
    expect(await world.must('POST', '/v1/groups/lab/verifications', { password })).toEqual({
      result: 'ok',
    });
    expect((await visitor.post('/groups/lab', { currentPassword: PASSWORD })).text).toContain(
      'already collected',
    );
  });

  it('shows who did what from the tail of the stream, with names as text', async () => {
    await world.onboard('busy', { givenName: MARKUP });
    const visitor = await signedIn(world, 'busy');
    const key = await world.keyFor(MARKUP, 'provisioner');
    for (let change = 0; change < 210; change++) {
      await world.must('PATCH', '/v1/accounts/busy', { familyName: `Name ${change}` }, { key });
    }
    for (let failures = 0; failures < 9; failures++) await world.verify('busy', 'guess');
    await world.settle();
    const reads = jest.spyOn(world.service.app.get(Ledger).rawLog, 'readStream');
    const { html, text } = await visitor.get('/');
    expect(text).toMatch(
      /Wrong password, answers or code given \(9 times\).*Personal details updated/,
    );
    expect(text).toContain(`Hello, ${MARKUP}`);
    expect(text).toContain(`by ${MARKUP}`);
    expect(html).not.toContain('<img src=x');
    const starts = reads.mock.calls
      .filter(([stream]) => stream === 'account-busy')
      .map(([, from]) => from);
    expect(Math.min(...starts)).toBeGreaterThan(0);
  });

  it('chooses the language by the switch, then the account, then the browser', async () => {
    const languageOf = async (visitor: Visitor, path: string) =>
      /<html lang="(.*?)"/.exec((await visitor.get(path)).html)![1];
    for (const [header, language] of [
      ['fr, zh-CN;q=0.8, en;q=0.5', 'zh-Hans'],
      ['zh;q=0.2, en-AU', 'en'],
      ['zh;q=0', 'en'],
    ]) {
      expect(await languageOf(new Visitor(world, { 'accept-language': header }), '/sign-in')).toBe(
        language,
      );
    }
    await world.onboard('mei', { locale: 'zh-CN' });
    const visitor = await signedIn(world, 'mei', PASSWORD, { 'accept-language': 'en' });
    expect(await languageOf(visitor, '/')).toBe('zh-Hans');
    await visitor.get('/?language=en');
    expect(await languageOf(visitor, '/password')).toBe('en');
  });

  it('says so in a page when the store is away, and keeps the session', async () => {
    await world.onboard('patient');
    const visitor = await signedIn(world, 'patient');
    const reads = jest.spyOn(world.service.app.get(Ledger).rawLog, 'readStream');
    reads.mockRejectedValue(new StoreUnavailableError('away'));
    const { status, text } = await visitor.get('/');
    expect([status, text]).toEqual([503, expect.stringContaining('Try again in a minute')]);
    reads.mockRestore();
    expect((await visitor.get('/')).status).toBe(200);
  });

  it('lets an expired password in, only to choose a new one', async () => {
    await world.onboard('late');
    world.clock.advance(180 * DAY);
    const visitor = await signedIn(world, 'late');
    expect((await visitor.get('/')).location).toBe('/password');
    expect((await visitor.get('/password')).text).toContain('has expired');
    await visitor.post('/password', twice(nthPassword(1)));
    expect((await world.must('GET', '/v1/audit/resets?account=late')).items).toMatchObject([
      { kind: 'expired' },
    ]);
  });
});

it.each(Object.entries(TEXTS))(
  'in %s, each refusal and violation has a text of its own',
  (locale, t) => {
    const rules = t.rules({ minLength: 10, maxLength: 256, minGroups: 3, historySize: 5 });
    const texts = [
      ...Object.values(t.refusals),
      ...Object.values(rules).map(({ advice }) => advice),
    ];
    expect(new Set(texts).size).toBe(texts.length);
    expect(texts.filter((text) => /\p{Script=Han}/u.test(text) !== (locale === 'zh-Hans'))).toEqual(
      [],
    );
  },
);

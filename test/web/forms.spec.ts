import { DAY, HOUR } from '@passledger/domain';
import { StoreUnavailableError } from '@passledger/storage';
import {
  enrolApp,
  secretOn,
  signedIn,
  staffMember,
  twice,
  Visitor,
  type Shown,
} from '../testing/browserless';
import { follow, formOn } from '../testing/console';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start();
  await staffMember(world, 'root', 'admin');
});
afterAll(() => world.destroy());
afterEach(() => jest.restoreAllMocks());

const REPORT = '/console/incidents/compromise';
const OWN = { currentPassword: PASSWORD };

/** Opens a form and fills it in. Each call of the result sends that very form. */
async function filled(visitor: Visitor, path: string, fields: Record<string, string>) {
  const { formToken, formTicket } = formOn(await visitor.get(path));
  return (headers = {}) => visitor.post(path, { formToken, formTicket, ...fields }, headers);
}

async function owner(name: string) {
  await world.onboard(name);
  return signedIn(world, name);
}

async function settle(visitor: Visitor, shown: Shown): Promise<Shown> {
  return shown.location ? settle(visitor, await visitor.get(shown.location)) : shown;
}

const reportsOf = async (name: string) =>
  (await world.events(name)).filter(({ type }) => type === 'CompromiseReported');

async function replies() {
  const entries = [];
  for await (const entry of world.ledger.vault.list('replies')) entries.push(entry);
  return entries;
}

describe('a form acts once', () => {
  it('for a double click, and after a restart, and its outcome can be read again', async () => {
    await world.onboard('phished');
    const root = await signedIn(world, 'root');
    const send = await filled(root, REPORT, { accountNames: 'phished nosuch', reason: 'Wave' });
    const [first, second] = await Promise.all([send(), send()]);
    expect(second.location).toBe(first.location);
    await world.choose('phished', PASSWORD, nthPassword(1));

    await world.restart();
    expect((await follow(root, send())).text).toMatch(/“nosuch”: not found\. Reported: 1/);
    expect((await root.get(first.location!)).text).toContain('Reported: 1');
    expect(await reportsOf('phished')).toHaveLength(1);
    expect(await world.verify('phished', nthPassword(1))).toBe('ok');
  });

  it('shows a key once, to its session alone, and stores it nowhere readable', async () => {
    const [root, other] = [await signedIn(world, 'root'), await signedIn(world, 'root')];
    const fields = { name: 'Moodle', roles: 'verifier', ...OWN };
    const send = await filled(root, '/console/clients/_new', fields);
    const outcome = (await send()).location!;
    const stored = JSON.stringify(await replies());
    expect((await other.get(outcome)).text).toContain('no longer kept');
    expect((await new Visitor(world).get(outcome)).location).toBe('/');

    const shown = await Promise.all([root.get(outcome), root.get(outcome)]);
    const keys = shown.filter(({ html }) => html.includes('id="secret"')).map(secretOn);
    expect(keys).toHaveLength(1);
    expect(stored).not.toContain(keys[0]);
    const again = await follow(root, send());
    expect(again.text).toMatch(/The key of Moodle.*This was shown once/);
    expect(again.html).not.toContain(keys[0]);
    const { items } = await world.must('GET', '/v1/clients');
    expect(items.filter(({ name }: any) => name === 'Moodle')).toHaveLength(1);

    const cookie = `passledger_session=${root.cookies.get('passledger_session')}`;
    await root.post('/sign-out');
    expect((await root.send('GET', outcome, undefined, { cookie })).location).toBe('/');
  });

  it('does not call the code wrong when renewed recovery codes are reloaded', async () => {
    const visitor = await owner('coded');
    const { codes } = await enrolApp(world, visitor);
    const send = await filled(visitor, '/second-factor/recovery-codes', { ...OWN, code: codes[0] });
    expect(secretOn(await follow(visitor, send())).split('\n')).toHaveLength(codes.length);
    expect((await follow(visitor, send())).text).toContain('This was shown once');
  });

  it('is not called unsent when it ended the session itself', async () => {
    const visitor = await owner('changer');
    world.clock.advance(DAY);
    await visitor.submit('/sign-in', { accountName: 'changer', password: PASSWORD });
    const change = await filled(visitor, '/password', { ...OWN, ...twice(nthPassword(2)) });
    expect((await change()).location).toBe('/?notice=password-changed');
    expect((await change()).location).toBe('/?notice=password-changed');

    const report = await filled(visitor, '/compromise', { reason: 'Phished' });
    expect((await report()).location).toContain('notice=reported');
    expect((await report()).location).toContain('notice=reported');
    expect(await reportsOf('changer')).toHaveLength(1);
  });

  it('shows staff the outcome of a report that includes their own password', async () => {
    const officer = await staffMember(world, 'officer', 'security');
    const send = await filled(officer, REPORT, { accountNames: 'officer', reason: 'Wave' });
    const outcome = (await send()).location!;
    expect((await officer.get(outcome)).text).toContain('Reported: 1');
    expect((await new Visitor(world).get(outcome)).location).toBe('/');
  });

  it('may be sent again after a refusal, but not after a failure that may have stored it', async () => {
    const root = await signedIn(world, 'root');
    const path = '/console/incidents/suspension';
    const send = await filled(root, path, { accountName: 'late', reason: 'Case 1' });
    expect((await send()).status).toBe(400);
    await world.onboard('late');
    expect((await send()).location).toContain('notice=suspended');

    const visitor = await owner('unlucky');
    const report = await filled(visitor, '/compromise', { reason: 'Phished' });
    await world.settle();
    const append = jest.spyOn(world.ledger.rawLog, 'append');
    append.mockRejectedValueOnce(new StoreUnavailableError('No answer.'));
    expect((await report()).status).toBe(503);
    expect((await follow(visitor, report())).text).toContain('The outcome is not known yet');
    expect(await reportsOf('unlucky')).toEqual([]);
  }, 30_000);
});

describe('a form whose session has ended', () => {
  it.each([
    ['en', 'Your form was not sent.'],
    ['zh', '您的表单未提交。'],
  ])('is called unsent in %s, and comes back with its text', async (language, notSent) => {
    const name = `slow-${language}`;
    const visitor = await owner(name);
    await visitor.get(`/?language=${language}`);
    const send = await filled(visitor, '/compromise', { reason: 'A <b> link 链接' });
    world.clock.advance(HOUR);
    const signIn = (await send()).location!;
    expect((await visitor.get(signIn)).text).toContain(notSent);
    expect(await reportsOf(name)).toEqual([]);

    const entered = await visitor.post(signIn, { accountName: name, password: PASSWORD });
    const restored = (await visitor.get(entered.location!)).location!;
    const page = await visitor.get(restored);
    expect(page.text).toContain(notSent);
    expect(page.text).toContain('A <b> link 链接');
    await visitor.post(restored, formOn(page));
    expect(await reportsOf(name)).toHaveLength(1);
    expect((await replies()).filter(({ id }) => id.startsWith('unsent'))).toEqual([]);
  });

  it('keeps no secret, and gives its text to no other account', async () => {
    const visitor = await owner('asker');
    const fields = {
      'questions.0.question': 'First boat?',
      'questions.0.answer': 'Petrel',
      ...OWN,
    };
    const send = await filled(visitor, '/questions', fields);
    world.clock.advance(HOUR);
    // Another tab has signed in again.
    await visitor.submit('/sign-in', { accountName: 'asker', password: PASSWORD });
    const sent = await send();
    const { html } = await settle(visitor, sent);
    expect(html).toContain('First boat?');
    expect(html).not.toContain('Petrel');
    expect((await settle(await owner('nosy'), sent)).text).toContain('no longer kept');
  });

  it('fills in no form in another browser, so a link cannot plant text', async () => {
    const victim = await owner('lent');
    const { formTicket } = formOn(await victim.get('/compromise'));
    const stranger = new Visitor(world);
    const sent = await stranger.post('/compromise', {
      formToken: '',
      formTicket,
      reason: 'Planted',
    });
    const link = new URLSearchParams(sent.location!.split('?')[1]).get('next')!;
    expect(link).toMatch(/^\/unsent\/./);
    expect((await settle(victim, await victim.get(link))).text).toContain('no longer kept');
    const direct = await victim.get(`/compromise?unsent=${link.split('/')[2]}`);
    expect(direct.text).not.toContain('Planted');
  });

  it.each([
    ['reported', 'compromise-reports', { reason: 'Phished' }],
    ['erased', '', undefined],
  ])('stores nothing once the account is %s', async (name, path, body) => {
    const send = await filled(await owner(name), '/compromise', { reason: 'Text' });
    if (body) await world.must('POST', `/v1/accounts/${name}/${path}`, body);
    else await world.must('DELETE', `/v1/accounts/${name}`);
    const before = await replies();
    expect((await send()).location).toMatch(/^\/sign-in\?next=%2Funsent&/);
    expect(await replies()).toEqual(before);
  });

  it('stores nothing for a stranger, another site or an old ticket', async () => {
    const visitor = await owner('gone');
    const send = await filled(visitor, '/compromise', { reason: 'Text' });
    const forged = await filled(visitor, '/compromise', { formTicket: 'e30.0', reason: 'Text' });
    world.clock.advance(HOUR);
    const before = await replies();
    const unsent = /^\/sign-in\?next=%2Funsent(&|$)/;
    expect((await forged()).location).toMatch(unsent);
    expect((await send({ 'sec-fetch-site': 'cross-site' })).location).toMatch(unsent);
    await new Visitor(world).submit('/forgot', { accountName: 'nobody' });
    expect(await replies()).toEqual(before);
    world.clock.advance(7 * DAY);
    expect((await send()).location).toMatch(unsent);
  });
});

it('adopts no amendment that was edited after its preview', async () => {
  const root = await signedIn(world, 'root');
  const path = '/console/policy/amendment';
  const lockMinutes = async () => (await world.must('GET', '/v1/policy')).policy.lockMinutes;
  const adopt = (page: Shown) => {
    const { formTicket, previewed } = formOn(page);
    const fields = { formTicket, previewed, version: '1', lockMinutes: '45' };
    return root.post(path, { ...fields, adopt: 'yes', ...OWN });
  };
  const preview = await filled(root, path, { version: '1', lockMinutes: '20' });
  const edited = await adopt(await follow(root, preview()));
  expect(edited.text).toMatch(/edited after the preview.*from 15 to 45/);
  expect(await lockMinutes()).toBe(15);
  await adopt(edited);
  expect(await lockMinutes()).toBe(45);
});

import { request } from 'node:http';
import { DAY } from '@passledger/domain';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start({
    PASSLEDGER_PUBLIC_URL: 'https://passwords.example.edu/',
    PASSLEDGER_SECURITY_MAILBOX: 'cert@example.edu',
    PASSLEDGER_TIME_ZONE: 'Australia/Sydney',
    PASSLEDGER_TRUSTED_PROXIES: '127.0.0.1',
  });
});
afterAll(() => world.destroy());

const HAN = /\p{Script=Han}/u;

it('tells the time in the zone of the organisation', async () => {
  await world.register('u0');
  const [{ text }] = await world.mailsDuring(() => world.issue('u0'));
  expect(text).toMatch(/16 March 2026.*20:00 \(Australia\/Sydney\)/);
});

it("builds links from the public URL, never from a request's Host", async () => {
  await world.register('u1');
  const headers = {
    authorization: `Bearer ${world.adminKey}`,
    host: 'elsewhere.example.org',
    'x-forwarded-host': 'elsewhere.example.org',
  };
  const issue = () =>
    new Promise((resolve, reject) =>
      request(`${world.url}/v1/accounts/u1/initial-password`, { method: 'POST', headers })
        .on('response', (response) => response.resume().on('end', resolve))
        .on('error', reject)
        .end(),
    );
  const [{ text }] = await world.mailsDuring(issue);
  expect(text).toMatch(/^https:\/\/passwords\.example\.edu\/claim\/[\w-]{22,}$/m);
  expect(text).not.toContain('elsewhere');
});

describe.each([
  ['en', /dispute/],
  ['zh-CN', /异议/],
])('in the language %s', (locale, dispute) => {
  const expectLanguage = (mails: { subject: string; text: string }[]) => {
    for (const { subject, text } of mails) {
      expect([HAN.test(subject), HAN.test(text)]).toEqual(Array(2).fill(locale !== 'en'));
      expect(text).not.toMatch(/undefined|null|\[object/);
    }
  };

  it.each([
    ['change', (name: string) => world.change(name, PASSWORD, nthPassword(1))],
    ['reset', (name: string) => world.reset(name)],
    [
      'recovery',
      async (name: string) => world.recover(await world.recoveryToken(name), nthPassword(1)),
    ],
    [
      'expiry',
      (name: string) => {
        world.clock.advance(180 * DAY);
        return world.choose(name, PASSWORD, nthPassword(1));
      },
    ],
  ])('clause 26: every address hears of a %s, and how to dispute it', async (kind, action) => {
    const name = `${kind}.${locale}`.toLowerCase();
    await world.onboard(name, { locale, recoveryEmail: `${name}@example.org` });
    world.clock.advance(DAY);
    const mails = (await world.mailsDuring(() => action(name))).filter(({ to }) =>
      to.startsWith(name),
    );
    const notices = mails.filter(({ text }) => dispute.test(text));
    expect(notices.map(({ to }) => to)).toEqual([`${name}@example.edu`, `${name}@example.org`]);
    for (const { text } of notices) {
      expect(text).toContain('cert@example.edu');
      expect(text).not.toMatch(/\/(claim|recover)\//);
    }
    expectLanguage(mails);
  });

  it('clause 26: a change of address goes to the old addresses and the new', async () => {
    await world.register(`moved.${locale}`, {
      locale,
      email: 'a@example.edu',
      recoveryEmail: 'b@example.org',
    });
    const changes = { email: 'c@example.edu', recoveryEmail: null };
    const mails = await world.mailsDuring(() =>
      world.must('PATCH', `/v1/accounts/moved.${locale}`, changes),
    );
    expect(mails).toMatchObject(
      ['a@example.edu', 'b@example.org', 'c@example.edu'].map((to) => ({
        to,
        text: expect.stringMatching(dispute),
      })),
    );
    expectLanguage(mails);
  });

  it('writes of requirements, groups, expiry and compromise', async () => {
    const name = `all.${locale}`.toLowerCase();
    await world.onboard(name, { locale });
    await world.register(`under.${name}`, { supervisor: name });
    const mails = await world.mailsDuring(async () => {
      const requirements = { minLength: 12, minGroups: 4, maxAgeDays: 179 };
      await world.must('POST', '/v1/systems', {
        name,
        owner: { kind: 'person', name },
        requirements,
      });
      await world.must('PUT', `/v1/systems/${name}/accounts/${name}`, {});
      await world.must('POST', '/v1/groups', { name, justification: 'Kiosk', members: [name] });
      world.clock.advance(170 * DAY);
      await world.settle();
      const accountNames = [name, `under.${name}`];
      await world.must('POST', '/v1/compromise-reports', { accountNames, reason: 'Phished' });
    });
    const own = mails.filter(({ to }) => to === `${name}@example.edu`);
    expect(new Set(own.map(({ subject }) => subject)).size).toBe(5);
    expectLanguage(own);
  });
});

import { eventually } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';
import { MailServer } from './testing/mail-server';

const server = new MailServer();
let world: World;
beforeAll(async () => {
  await server.start();
  world = await World.start({ PASSLEDGER_SMTP_URL: server.url });
});
afterAll(async () => {
  await world.destroy();
  await server.stop();
});

const issue = (name: string) => world.must('POST', `/v1/accounts/${name}/initial-password`, {});
const outbox = async () => (await world.must('GET', '/v1/dashboard')).mail;
const drained = () => eventually(async () => expect((await outbox()).waiting).toBe(0));

async function claimFromOnlyMail(name: string) {
  const mails = server.mailsTo(`${name}@example.edu`);
  expect(mails).toHaveLength(1);
  const [, token] = /\/claim\/(\S+)/.exec(mails[0].text)!;
  return (await world.call('POST', '/v1/claims', { token }, { key: null })).status;
}

describe('mail through an SMTP server', () => {
  it.each([
    ['en', 'Collect your initial password'],
    ['zh', '请领取您的初始密码'],
  ])('arrives in %s without being asked for, with a link that works', async (locale, subject) => {
    await world.register(locale, { locale });
    await issue(locale);
    await drained();
    expect(server.mailsTo(`${locale}@example.edu`)).toMatchObject([{ subject }]);
    expect(await claimFromOnlyMail(locale)).toBe(200);
  });

  it('waits on disk while the server is down, and goes out once when it returns', async () => {
    await server.stop();
    await world.register('u1');
    await issue('u1');
    await issue('u1');
    await world.register('u2');
    for (const email of ['second@example.edu', 'third@example.edu']) {
      await world.must('PATCH', '/v1/accounts/u2', { email });
    }
    await world.restart();
    await world.settle();
    expect((await outbox()).waiting).toBeGreaterThanOrEqual(3);

    await server.start();
    await drained();
    // The first link was dead before it could be sent.
    expect(await claimFromOnlyMail('u1')).toBe(200);
    const notices = ['u2', 'second', 'third'].map(
      (each) => server.mailsTo(`${each}@example.edu`).length,
    );
    expect(notices).toEqual([1, 2, 1]);
  });

  it('is tried again when it is deferred, and holds up no other', async () => {
    server.rejections.set('u3@example.edu', 451);
    for (const name of ['u3', 'u4']) {
      await world.register(name);
      await issue(name);
    }
    await world.settle();
    expect(await claimFromOnlyMail('u4')).toBe(200);
    expect(await outbox()).toMatchObject({ waiting: 1, refused: 0 });

    server.rejections.clear();
    await drained();
    expect(await claimFromOnlyMail('u3')).toBe(200);
  });

  it('is not held up by a recipient over whom the server hangs up', async () => {
    server.hangUps.add('u6@example.edu');
    for (const name of ['u6', 'u7']) {
      await world.register(name);
      await issue(name);
    }
    await eventually(async () => expect(server.mailsTo('u7@example.edu')).toHaveLength(1));
    server.hangUps.clear();
    await drained();
    expect(await claimFromOnlyMail('u6')).toBe(200);
  });

  it('is given up for an address that is refused for good, which the dashboard shows', async () => {
    server.rejections.set('u5@example.edu', 550);
    await world.register('u5', { recoveryEmail: 'home@example.org' });
    const proof = { type: 'photo-id', reference: 'Passport' };
    await world.must('POST', '/v1/accounts/u5/assisted-reset', { proof });
    await drained();
    await world.restart();
    await world.settle();
    expect(server.mailsTo('home@example.org')).toHaveLength(2);
    expect(server.offered.filter((address) => address === 'u5@example.edu')).toHaveLength(1);
    expect(await outbox()).toMatchObject({
      refused: 1,
      lastRefused: [{ accountName: 'u5', kind: 'reset-notice' }],
    });
  });

  it("leaves no address in the service's log or the events, whatever the server said", async () => {
    expect(world.logs.join('')).toContain('Mail cannot be sent');
    expect(JSON.stringify([world.logs, await world.events()])).not.toMatch(/@example\./);
  });
});

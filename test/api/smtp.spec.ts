import { rmSync } from 'node:fs';
import { DAY, MINUTE } from '@passledger/domain';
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

const mailOf = async (name: string) => (await world.must('GET', `/v1/accounts/${name}/mail`)).items;
const lease = async () =>
  (await world.ledger.vault.get<{ until: number }>('leases', 'mail'))!.value;

/** Leases go by real time, which the test clock does not move. */
async function at(time: number, act: () => Promise<unknown>) {
  const now = Date.now.bind(Date);
  const ahead = time - now();
  const clock = jest.spyOn(Date, 'now').mockImplementation(() => now() + ahead);
  await act().finally(() => clock.mockRestore());
}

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
    const { items } = await world.must('GET', '/v1/mail?status=waiting');
    expect(new Set(items.map(({ why }: { why: string }) => why))).toEqual(
      new Set(['The mail server cannot be reached (ECONNREFUSED).']),
    );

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

  it.each([
    ['550 relay not permitted', 'relay', '550'],
    ['504 5.5.2 Helo command rejected', 'greeting', '504 5.5.2'],
    ['554 5.2.252 SendAsDenied', 'sender', '554 5.2.252'],
    ['550 5.4.5 Daily sending quota exceeded', 'limit', '550 5.4.5'],
  ])('outlasts %s, which is shown, logged and counted', async (reply, problem, replyCode) => {
    server.rejections.set(`${problem}@example.edu`, reply);
    await world.register(problem);
    await issue(problem);
    await world.settle();
    const failure = { problem, replyCode };
    expect(await mailOf(problem)).toMatchObject([{ status: 'waiting', failure }]);
    expect(world.logs.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining(failure),
    );
    expect(await world.must('GET', '/metrics')).toContain(
      `passledger_mail_attempts_total{outcome="deferred",problem="${problem}",code="${parseInt(reply)}"}`,
    );

    server.rejections.clear();
    await drained();
    expect(await claimFromOnlyMail(problem)).toBe(200);
    expect(await mailOf(problem)).toMatchObject([{ status: 'sent', transport: 'smtp', why: null }]);
  });

  it('is given up when the server has put it off for five days', async () => {
    server.rejections.set('full@example.edu', '452 4.2.2 Mailbox full');
    await world.register('full');
    await issue('full');
    await world.settle();
    world.clock.advance(5 * DAY);
    await drained();
    expect(await mailOf('full')).toMatchObject([
      { status: 'refused', why: 'The mailbox is full (452 4.2.2).' },
    ]);
  });

  it("sends a link while others' mail is stuck, and keeps the lease for the stuck", async () => {
    const stuck = ['slow1', 'slow2', 'slow3'];
    const resumes = stuck.map((name) => server.stall(`${name}@example.edu`));
    for (const name of [...stuck, 'new', 'caller']) await world.register(name);
    for (let n = 0; n < 5; n++) {
      await world.must('PATCH', '/v1/accounts/slow1', { recoveryEmail: `old${n}@example.org` });
    }
    await issue('new');
    await eventually(() => expect(server.mailsTo('new@example.edu')).toHaveLength(1));
    await issue('slow2');
    await issue('slow3');
    const proof = { type: 'photo-id', reference: 'Passport' };
    await world.must('POST', '/v1/accounts/caller/assisted-reset', { proof });
    await eventually(() => expect(server.mailsTo('caller@example.edu')).toHaveLength(1));
    expect(await claimFromOnlyMail('caller')).toBe(200);

    const later = Date.now() + MINUTE;
    await at(later, () =>
      eventually(async () => expect((await lease()).until).toBeGreaterThan(later)),
    );
    for (const resume of resumes) resume();
    await drained();
    expect(stuck.map((name) => server.mailsTo(`${name}@example.edu`).length)).toEqual([5, 1, 1]);
  });

  it('does not start with an option that would be ignored', async () => {
    const other = new World({ PASSLEDGER_SMTP_URL: `${server.url}?requireTls=true` });
    await expect(other.start()).rejects.toThrow('unknown option requireTls');
    rmSync(other.dataDir, { recursive: true });
  });

  it('takes no lease while there is none to send', async () => {
    await world.settle();
    const before = await lease();
    await at(Date.now() + DAY, () => world.background.mail.wake());
    expect(await lease()).toEqual(before);
  });

  it("leaves no address in the service's log or the events, whatever the server said", async () => {
    expect(world.logs.join('')).toContain('Mail cannot be sent');
    expect(JSON.stringify([world.logs, await world.events()])).not.toMatch(/@example\./);
  });
});

import { checkExport } from '@passledger/audit';
import { DAY, HOUR } from '@passledger/domain';
import { rebuildProjections } from '@passledger/maintenance';
import { World } from '../testing/world';
import { MailServer } from './testing/mail-server';

const server = new MailServer();
let world: World;
let helpdesk: string;
let provisioner: string;
beforeAll(async () => {
  await server.start();
  world = await World.start({ PASSLEDGER_SMTP_URL: server.url });
  helpdesk = await world.keyFor('desk', 'helpdesk');
  provisioner = await world.keyFor('hr', 'provisioner');
});
afterAll(async () => {
  await world.destroy();
  await server.stop();
});

async function listed(path: string) {
  await world.background.mail.wake();
  return (await world.must('GET', path, undefined, { key: helpdesk })).items;
}
const mailOf = (name: string) => listed(`/v1/accounts/${name}/mail`);
const issue = (name: string) => world.must('POST', `/v1/accounts/${name}/initial-password`, {});
const move = (name: string, email: string) =>
  world.must('PATCH', `/v1/accounts/${name}`, { email }, { key: provisioner });

function reset(name: string) {
  const proof = { type: 'photo-id', reference: 'Passport' };
  return world.must('POST', `/v1/accounts/${name}/assisted-reset`, { proof }, { key: helpdesk });
}

async function resend({ id }: { id: string }, key = helpdesk) {
  const { status, body } = await world.call('POST', '/v1/mail/resends', { id }, { key });
  await world.background.mail.wake();
  return status < 300 ? status : body.code;
}

describe('sending a mail again', () => {
  it('takes a refused link off the lists, and sends the same link at most three times', async () => {
    server.rejections.set('d.x@example.edu', '550 5.1.1 <d.x@example.edu> unknown');
    await world.register('d.x');
    await issue('d.x');
    const [mail] = await mailOf('d.x');
    expect(mail).toMatchObject({
      kind: 'claim-link',
      status: 'refused',
      why: 'The address does not exist, or takes no mail (550 5.1.1).',
      resendsLeft: 3,
    });
    expect(await listed('/v1/mail?status=refused')).toEqual([mail]);

    server.rejections.clear();
    for (const answer of [201, 201, 201, 'closed']) expect(await resend(mail)).toBe(answer);
    const copies = server.mailsTo('d.x@example.edu');
    expect(new Set(copies.map(({ text }) => text)).size).toBe(1);
    expect(new Set(copies.map(({ messageId }) => messageId)).size).toBe(3);
    expect(await mailOf('d.x')).toMatchObject([{ status: 'sent', failure: null, resendsLeft: 0 }]);
    expect((await world.must('GET', '/v1/dashboard')).mail.refused).toBe(0);
  });

  it('sends a notice to a corrected address, but never a link', async () => {
    await world.register('moved');
    await reset('moved');
    const [link, notice] = await mailOf('moved');
    await move('moved', 'elsewhere@example.org');
    expect(await resend(link, provisioner)).toBe('link-gone');
    expect(await resend(notice, provisioner)).toBe(201);
    const mails = server.mailsTo('elsewhere@example.org');
    expect(mails.map(({ text }) => text.includes('/claim/'))).toEqual([false, false]);
  });

  it('does not let a waiting link follow a change of address either', async () => {
    server.rejections.set('waits@example.edu', 451);
    await world.register('waits');
    await reset('waits');
    const [link] = await mailOf('waits');
    expect(await resend(link)).toBe('already-exists');
    await move('waits', 'taker@example.org');
    server.rejections.clear();
    await world.restart();
    expect((await mailOf('waits')).find(({ id }: any) => id === link.id).status).toBe('dropped');
    expect(JSON.stringify(server.mailsTo('taker@example.org'))).not.toContain('/claim/');
  });

  it('refuses a link that a newer one has replaced, and what is no mail', async () => {
    await world.register('twice');
    await issue('twice');
    const [first] = await mailOf('twice');
    await issue('twice');
    expect(await resend(first)).toBe('link-gone');
    for (const id of ['x', '..', first.id.replace('twice', 'moved')]) {
      expect(await resend({ id })).toBe('not-found');
    }
  });

  it("stops at ten of one account's mails in a day", async () => {
    await world.register('many');
    for (let n = 0; n < 11; n++) await move('many', `many${n}@example.edu`);
    const [last, ...ten] = await mailOf('many');
    for (const mail of ten) expect(await resend(mail)).toBe(201);
    expect(await resend(last)).toBe('rate-limited');
    world.clock.advance(DAY);
    expect(await resend(last)).toBe(201);
  });

  it("leaves the security mailbox's mail to security", async () => {
    server.rejections.set('security@passledger.invalid', 550);
    await world.register('phished');
    await reset('phished');
    const report = { reason: 'Phished' };
    await world.must('POST', '/v1/accounts/phished/compromise-reports', report);
    const [mail] = await listed('/v1/mail?status=refused');
    expect(mail).toMatchObject({ kind: 'compromise-security', accountName: null });
    expect(await resend(mail)).toBe('forbidden');
    expect(await resend(mail, await world.keyFor('cert', 'security'))).toBe(201);
  });

  it('leaves a log that replays with no breach', async () => {
    const headers = { authorization: `Bearer ${world.adminKey}` };
    const exported = await fetch(`${world.url}/v1/audit/export`, { headers });
    expect(await checkExport(exported.body!)).toMatchObject({ compliant: true });
  });
});

describe("an account's mail", () => {
  it('comes in pages, newest first, and only for an account that exists', async () => {
    const path = '/v1/accounts/many/mail?limit=6';
    const { items, next } = await world.must('GET', path);
    expect([...items, ...(await listed(`${path}&cursor=${next}`))]).toEqual(await mailOf('many'));
    expect((await world.call('GET', '/v1/accounts/nobody/mail')).status).toBe(404);
  });

  it('follows from the log alone, so a rebuild changes and sends nothing', async () => {
    // The clock has moved, so temporary passwords have expired.
    await world.settle();
    const all = () => Promise.all(['d.x', 'moved', 'waits', 'many'].map(mailOf));
    const before = [await all(), server.offered.length];
    await world.stop();
    await rebuildProjections(world.settings);
    await world.start();
    expect([await all(), server.offered.length]).toEqual(before);
  });
});

describe('a test mail', () => {
  const test = (to: string) => world.call('POST', '/v1/mail/tests', { to });

  it('says what the server answered, which nothing keeps', async () => {
    expect((await test('admin@example.edu')).body).toMatchObject({
      outcome: 'sent',
      transport: 'smtp',
      serverReply: expect.stringMatching(/^250 /),
    });
    expect(server.mailsTo('admin@example.edu')).toHaveLength(1);

    server.rejections.set('far@example.org', '554 5.7.1 <far@example.org>: Relay access denied');
    expect((await test('far@example.org')).body).toMatchObject({
      outcome: 'deferred',
      failure: { problem: 'relay' },
      serverReply: '554 5.7.1 <far@example.org>: Relay access denied',
    });
    expect(JSON.stringify([world.logs, await world.events()])).not.toMatch(/@example\./);
  });

  it('goes to one address, thirty times an hour', async () => {
    expect((await test('a@example.edu, b@example.edu')).status).toBe(400);
    world.clock.advance(HOUR);
    const replies = await Promise.all(Array.from({ length: 31 }, () => test('a@example.edu')));
    expect(replies.filter(({ status }) => status === 429)).toHaveLength(1);
    world.clock.advance(HOUR);
    expect((await test('a@example.edu')).status).toBe(200);
  });
});

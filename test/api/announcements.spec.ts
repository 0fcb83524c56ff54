import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkExport } from '@passledger/audit';
import { after, DAY, HOUR } from '@passledger/domain';
import { DamagedStreamError } from '@passledger/ledger';
import { rebuildProjections } from '@passledger/server';
import { remarksOf } from '../../libs/audit/src/testing/findings';
import { eventually } from '../../libs/storage/src/testing/stores';
import { exportOf } from '../audit/honest-history';
import { nthPassword, PASSWORD, World } from '../testing/world';

const CLOCK_EVENTS = ['PasswordExpired', 'AccountStarted', 'AccountEnded', 'EndReminderDue'];

let world: World;
afterEach(async () => {
  jest.restoreAllMocks();
  try {
    const report = await checkExport([Buffer.from(await exportOf(world))], {});
    expect(remarksOf(report, 'breaches')).toEqual([]);
  } finally {
    await world.destroy();
  }
});

const inDays = (days: number) => after(world.clock.now(), days * DAY);
const announced = async (name?: string) =>
  (await world.events(name)).filter(({ type }) => CLOCK_EVENTS.includes(type));
const typesOf = async (name: string) => (await announced(name)).map(({ type }) => type);
const mailsAfter = (days: number) => world.mailsDuring(async () => world.clock.advance(days * DAY));

describe('a new installation', () => {
  beforeEach(async () => (world = await World.start()));

  it('announces and mails an expiry once, across a restart and a rebuild', async () => {
    await world.onboard('ada');
    const { expiresAt } = (await world.account('ada')).password;
    expect(await mailsAfter(180)).toMatchObject([
      { subject: 'Your password has expired', text: expect.stringContaining('29 August 2026') },
    ]);
    await world.stop();
    await rebuildProjections(world.settings);
    await world.start();
    expect(await mailsAfter(1)).toEqual([]);
    expect(await announced('ada')).toMatchObject([
      { type: 'PasswordExpired', actor: { kind: 'service' }, data: { kind: 'chosen', expiresAt } },
    ]);
    const timeline = await world.must('GET', '/v1/accounts/ada/timeline');
    expect(JSON.stringify(timeline)).toContain('The chosen password expired at');
  });

  it("writes both mails in the owner's language", async () => {
    for (const [name, locale] of [
      ['ada', 'en'],
      ['mei', 'zh-Hans'],
    ]) {
      await world.register(name, { locale, endsAt: inDays(20) });
      await world.issue(name);
    }
    expect((await mailsAfter(14)).map(({ subject }) => subject)).toEqual([
      'The password that was issued to you has expired',
      'Your account ends soon',
      '发给您的密码已过期',
      '您的账户即将到期',
    ]);
  });

  it('drops a mail that has stopped being true while it waited', async () => {
    await world.onboard('ada');
    await world.must('PATCH', '/v1/accounts/ada', { endsAt: inDays(190) });
    await world.settle();
    const held = jest.spyOn(world.background.mail.consumer, 'run').mockResolvedValue(undefined);
    world.clock.advance(180 * DAY);
    await world.settle();
    expect(await typesOf('ada')).toEqual(['PasswordExpired', 'EndReminderDue']);
    await world.change('ada', PASSWORD, nthPassword(1));
    await world.must('PATCH', '/v1/accounts/ada', { endsAt: null });
    held.mockRestore();
    expect(
      (await world.mails()).filter(({ subject }) => /has expired|ends soon/.test(subject)),
    ).toEqual([]);
  });

  it('catches up by itself at its next start', async () => {
    await world.register('ada', { startsAt: inDays(30), endsAt: inDays(60) });
    await world.stop();
    world.clock.advance(90 * DAY);
    await world.start();
    await eventually(async () =>
      expect(await typesOf('ada')).toEqual(['AccountStarted', 'AccountEnded']),
    );
  });

  it('announces at once an end date that is set in the past', async () => {
    await world.register('ada');
    await world.must('PATCH', '/v1/accounts/ada', { endsAt: inDays(-1) });
    await eventually(async () => expect(await typesOf('ada')).toEqual(['AccountEnded']));
  });

  it('skips a deadline that a change overtakes', async () => {
    await world.onboard('ada');
    await world.must('PATCH', '/v1/accounts/ada', { endsAt: inDays(181) });
    await world.settle();
    const { consumer } = world.background.announcements;
    const held = jest.spyOn(consumer, 'run').mockResolvedValue(undefined);
    world.clock.advance(200 * DAY);
    await world.must('PATCH', '/v1/accounts/ada', { endsAt: null });
    expect((await world.change('ada', PASSWORD, nthPassword(1))).status).toBeLessThan(300);
    held.mockRestore();
    await world.settle();
    expect(await announced()).toEqual([]);
  });

  it('announces what an amendment expires, once although two rounds race', async () => {
    const names = ['ada', 'bob', 'cy'];
    for (const name of names) await world.onboard(name);
    world.clock.advance(100 * DAY);
    await world.amend({ maxAgeDays: 90 }, { reachesExisting: true });
    const context = { signal: new AbortController().signal, pause: async () => {} };
    await Promise.all([world.background.announcements.consumer.run(context), world.settle()]);
    const expiresAt = world.clock.now();
    await mailsAfter(100);
    expect((await announced()).map(({ data }) => data.expiresAt)).toEqual(
      names.map(() => expiresAt),
    );
  });

  it('gets through a backlog of several batches, past a damaged stream', async () => {
    await world.amend({ endReminderDays: null });
    const accounts = Array.from({ length: 210 }, (_, index) => ({
      accountName: `u${index}`,
      email: `u${index}@example.edu`,
      endsAt: after(inDays(1), index),
    }));
    while (accounts.length > 0)
      await world.must('POST', '/v1/imports', { accounts: accounts.splice(0, 100) });
    const run = world.ledger.run.bind(world.ledger);
    jest
      .spyOn(world.ledger, 'run')
      .mockImplementation((aggregate, id, ...rest) =>
        id === 'u209'
          ? Promise.reject(Object.create(DamagedStreamError.prototype))
          : run(aggregate, id, ...rest),
      );
    world.clock.advance(DAY + HOUR);
    await world.settle();
    expect(await announced()).toHaveLength(209);
  });
});

it('announces after an upgrade only what passes after it, and mails none of it', async () => {
  const release = join(__dirname, '../releases/fixtures/1.1.0');
  world = new World({ PASSLEDGER_STORE_URL: '' });
  cpSync(join(release, 'data'), world.dataDir, { recursive: true });
  world.adminKey = readFileSync(join(release, 'data/admin.key'), 'utf8').trim();
  const { now } = JSON.parse(readFileSync(join(release, 'known.json'), 'utf8'));
  world.clock.set(after(now, 400 * DAY));
  await world.start();
  await world.settle();
  expect((await world.account('mei')).password.state).toBe('expired');
  expect(await announced()).toEqual([]);

  await world.amend({}, { preset: 'anu' });
  await world.register('after.upgrade', { endsAt: inDays(20) });
  await world.issue('after.upgrade');
  const mails = [...(await mailsAfter(14)), ...(await mailsAfter(6))];
  expect(mails.filter(({ to }) => to === 'after.upgrade@example.edu')).toEqual([]);
  expect(await typesOf('after.upgrade')).toEqual(['PasswordExpired', 'AccountEnded']);
});

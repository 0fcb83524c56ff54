import { after, DAY } from '@passledger/domain';
import { rebuildProjections } from '@passledger/server';
import { signedIn } from '../testing/browserless';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

async function onboard(name: string) {
  await world.onboard(name);
  const { expiresAt } = (await world.account(name)).password;
  return (daysLeft: number, offset = 0) =>
    world.clock.set(after(expiresAt, offset - daysLeft * DAY));
}

async function reminders(name: string, action: () => unknown) {
  const mails = await world.mailsDuring(async () => action());
  return mails.filter(({ to, subject }) => to === `${name}@example.edu` && /expires/.test(subject));
}

async function downWhile(action: () => unknown) {
  await world.stop();
  await action();
  await world.start();
}

describe('clause 25: reminders', () => {
  it('go out 14, 7 and 1 days before, once each, across restarts and rebuilds', async () => {
    const moveTo = await onboard('u1');
    for (const days of [14, 7, 1]) {
      expect(await reminders('u1', () => moveTo(days, -1))).toEqual([]);
      expect(await reminders('u1', () => moveTo(days))).toMatchObject([
        { text: expect.stringContaining('29 August 2026') },
      ]);
      expect(await reminders('u1', () => world.restart())).toEqual([]);
    }
    const rebuild = () => downWhile(() => rebuildProjections(world.settings));
    expect(await reminders('u1', rebuild)).toEqual([]);
    expect(await reminders('u1', () => moveTo(0))).toEqual([]);
  });

  it('after downtime are only the latest that is due', async () => {
    const moveTo = await onboard('u2');
    expect(await reminders('u2', () => downWhile(() => moveTo(5)))).toHaveLength(1);
    expect(await reminders('u2', () => moveTo(2))).toEqual([]);
    expect(await reminders('u2', () => moveTo(1))).toHaveLength(1);
    const due = (await world.events('u2')).filter(({ type }) => type === 'ExpiryReminderDue');
    expect(due.map(({ data }) => data.days)).toEqual([7, 1]);
  });

  it('are not sent for a password that expired during the downtime', async () => {
    const moveTo = await onboard('u3');
    expect(await reminders('u3', () => downWhile(() => moveTo(0)))).toEqual([]);
  });

  it('stop with a change, and start afresh for the new password', async () => {
    const moveTo = await onboard('u4');
    expect(await reminders('u4', () => moveTo(14))).toHaveLength(1);
    await world.change('u4', PASSWORD, nthPassword(1));
    expect(await reminders('u4', () => moveTo(7))).toEqual([]);
    expect(await reminders('u4', () => moveTo(14, 166 * DAY))).toHaveLength(1);
  });

  it("go by a system's shorter life, as the portal does", async () => {
    const moveTo = await onboard('u6');
    const system = {
      name: 'hr',
      owner: { kind: 'person', name: 'u6' },
      requirements: { maxAgeDays: 30 },
    };
    await world.must('POST', '/v1/systems', system);
    await world.must('PUT', '/v1/systems/hr/accounts/u6', {});
    const day = new Date(after(world.clock.now(), 30 * DAY));
    const date = day.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
    expect(await reminders('u6', () => moveTo(164, -1))).toEqual([]);
    expect(await reminders('u6', () => moveTo(164))).toMatchObject([
      { text: expect.stringMatching(new RegExp(`for hr\\s+on .*${date}`)) },
    ]);
    expect((await (await signedIn(world, 'u6')).get('/')).text).toContain('Expires in 14 days');
    for (const [daysLeft, count] of [
      [157, 1],
      [156, 0],
      [151, 1],
      [150, 0],
      [14, 1],
    ])
      expect(await reminders('u6', () => moveTo(daysLeft))).toHaveLength(count);
  });

  it.each([
    ['suspended', 'POST', '/suspension', { reason: 'Inquiry' }],
    ['revoked', 'POST', '/compromise-reports', { reason: 'Phished', revoke: true }],
    ['ended', 'PATCH', '', { endsAt: '2026-01-01T00:00:00Z' }],
  ])('do not go to someone who cannot act on them: %s', async (name, method, path, body) => {
    const moveTo = await onboard(name);
    await world.must(method, `/v1/accounts/${name}${path}`, body);
    expect(await reminders(name, () => moveTo(7))).toEqual([]);
  });

  it('follow an amendment that moves the expiry', async () => {
    const moveTo = await onboard('u5');
    moveTo(100);
    const amend = () => world.amend({ maxAgeDays: 90 }, { reachesExisting: true });
    expect(await reminders('u5', amend)).toHaveLength(1);
  });
});

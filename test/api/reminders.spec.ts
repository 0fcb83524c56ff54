import { after, DAY } from '@passledger/domain';
import { rebuildProjections } from '@passledger/server';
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

  it('follow an amendment that moves the expiry', async () => {
    const moveTo = await onboard('u5');
    moveTo(100);
    const amend = () => world.amend({ maxAgeDays: 90 }, { reachesExisting: true });
    expect(await reminders('u5', amend)).toHaveLength(1);
  });
});

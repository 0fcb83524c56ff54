import { connect } from 'node:net';
import { ScheduledCommands } from '@passledger/commands';
import { groups, record } from '@passledger/domain';
import { Job, serviceContext } from '@passledger/ledger';
import { eventually } from '../../libs/storage/src/testing/stores';
import { PASSWORD, World } from '../testing/world';

let world: World;
beforeEach(async () => {
  // Only the projections run on a timer here, so whatever else happens was woken by an event.
  const wakeIn = Job.prototype.wakeIn;
  jest.spyOn(Job.prototype, 'wakeIn').mockImplementation(function (this: Job, milliseconds) {
    if (this.consumer.name === 'projections') wakeIn.call(this, milliseconds);
  });
  world = await World.start();
});
afterEach(async () => {
  jest.restoreAllMocks();
  await world.destroy();
});

/** Starts a run of the scheduled commands that lasts until the returned function is called. */
function holdScheduledCommands() {
  let finish!: () => void;
  const held = new Promise<void>((resolve) => (finish = resolve));
  jest.spyOn(world.service.app.get(ScheduledCommands), 'run').mockReturnValue(held);
  void world.background.scheduledCommands.wake();
  return finish;
}

describe("a group's password is replaced without waiting for a timer or for reminders", () => {
  const create = (...members: string[]) =>
    world.must('POST', '/v1/groups', { name: 'lab', justification: 'One login', members });
  const collect = async () =>
    world.must(
      'POST',
      '/v1/portal/groups/lab/collection',
      { currentPassword: PASSWORD },
      { key: await world.session('ada') },
    );
  const add = () => world.must('PUT', '/v1/groups/lab/members/ada', {});
  const suspend = () => world.must('POST', '/v1/accounts/ada/suspension', { reason: 'Inquiry' });
  const report = () =>
    world.must('POST', '/v1/accounts/ada/compromise-reports', { reason: 'Phished' });
  const end = () => world.must('PATCH', '/v1/accounts/ada', { endsAt: '2026-01-01T00:00:00Z' });
  const erase = () => world.must('DELETE', '/v1/accounts/ada');
  const withAda = () => create('ada', 'bob');
  const withoutAda = () => create('bob');
  /** A collection that was under way during a report is stored after it. */
  const collectLate = () =>
    world.ledger.run(groups, 'lab', serviceContext(), {
      decide: (group: any) =>
        record({
          type: 'GroupPasswordCollected',
          data: { accountName: 'ada', copyId: group.password.copyId },
        }),
    });
  const reasons = async () =>
    (await world.events())
      .filter(({ type }) => type === 'GroupPasswordGenerated')
      .map(({ data }) => data.reason);

  it.each([
    ['is suspended', 'member-suspended', [withAda], suspend],
    ['is reported as compromised', 'member-compromised', [withAda, collect], report],
    ['collects it during a report', 'member-compromised', [withAda, report], collectLate],
    ['is erased', 'member-erased', [withAda], erase],
    ['is given an end date that has passed', 'member-ended', [withAda], end],
    ['had ended before it was created', 'member-ended', [end], withAda],
    ['had ended before being added', 'member-ended', [withoutAda, end], add],
  ])('when a member %s', async (_, reason, steps, last) => {
    await Promise.all([world.onboard('ada'), world.onboard('bob')]);
    for (const step of steps) await step();
    // No run that an earlier step woke may be left to do the work.
    await world.events();
    const { jobs } = world.background.runner;
    await jobs.find(({ consumer }) => consumer.name === 'group passwords')!.wake();
    expect(await reasons()).not.toContain(reason);

    const finish = holdScheduledCommands();
    await last();
    await eventually(async () => expect((await reasons()).slice(1)).toEqual([reason])).finally(
      finish,
    );
  });
});

it('stops listening while a background job is still finishing', async () => {
  const { hostname, port } = new URL(world.url);
  const knock = () =>
    new Promise((resolve, reject) => {
      const socket = connect(Number(port), hostname, () => resolve(socket.destroy()));
      socket.on('error', reject);
    });
  const finish = holdScheduledCommands();
  await knock();

  let hasStopped = false;
  const stopped = world.stop().then(() => (hasStopped = true));
  try {
    await eventually(() => expect(knock()).rejects.toThrow('ECONNREFUSED'));
    expect(hasStopped).toBe(false);
  } finally {
    finish();
    await stopped;
  }
});

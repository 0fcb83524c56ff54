import { countWaitingNotifications, Projector, Tables } from '@passledger/projections';
import { World } from '../testing/world';

let world: World;
let projector: Projector;
beforeEach(async () => {
  world = await World.start();
  await world.register('ada');
  await world.background.runner.stop();
  await world.must('POST', '/v1/accounts/ada/initial-password', {});
  projector = world.service.app.get(Projector);
});
afterEach(() => {
  jest.restoreAllMocks();
  return world.destroy();
});

function failing(code: string) {
  return () => {
    throw Object.assign(new Error(code), { code });
  };
}

/** A query that meets a damaged page in the present file, and none in the next. */
async function meetingDamage() {
  const damaged = await projector.read((tables) => tables);
  return (tables: Tables) =>
    tables === damaged ? failing('SQLITE_CORRUPT')() : countWaitingNotifications(tables);
}

it('repairs the projections once, and shows no reader a half-filled file', async () => {
  const query = await meetingDamage();
  const reads = [query, query, countWaitingNotifications, query].map((each) =>
    projector.read(each),
  );
  expect(await Promise.all(reads)).toEqual([1, 1, 1, 1]);
  expect(world.logs.filter((line) => line.includes('are rebuilt'))).toHaveLength(1);
});

it('takes up again a repair that a full disk has cut short', async () => {
  const query = await meetingDamage();
  const full = jest.spyOn(Tables.prototype, 'define').mockImplementation(failing('SQLITE_FULL'));
  await expect(projector.read(query)).rejects.toThrow('Is the disk full?');
  full.mockRestore();
  expect(await projector.read(query)).toBe(1);
});

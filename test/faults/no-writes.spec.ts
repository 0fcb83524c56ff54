import { MINUTE } from '@passledger/domain';
import { Projector, Tables } from '@passledger/projections';
import { StoreUnavailableError } from '@passledger/storage';
import { signedIn } from '../testing/browserless';
import { World } from '../testing/world';

let world: World;
beforeEach(async () => void (world = await World.start()));
afterEach(() => {
  jest.restoreAllMocks();
  return world.destroy();
});

it('keeps sessions open while their use cannot be stored, until they go idle', async () => {
  const key = await world.onboard('ada');
  const visitor = await signedIn(world, 'ada');
  jest.spyOn(world.ledger.vault, 'put').mockRejectedValue(new StoreUnavailableError('Full.'));
  const statuses = async () => [
    (await world.call('GET', '/v1/portal/session', undefined, { key })).status,
    (await visitor.get('/')).status,
  ];
  world.clock.advance(2 * MINUTE);
  expect(await statuses()).toEqual([200, 200]);
  world.clock.advance(world.settings.sessions.idleMinutes * MINUTE);
  expect(await statuses()).toEqual([401, 303]);
});

it('shows each change once while commits of the projections fail, and then stores it', async () => {
  await world.background.runner.stop();
  const projector = world.service.app.get(Projector);
  const tables: Tables = await projector.read((present) => present);
  const database = tables['database'];
  const full = () => {
    throw Object.assign(new Error('Full.'), { code: 'SQLITE_FULL' });
  };
  const count = () => projector.read((each) => each.count('SELECT count(*) FROM accounts'));
  const exec = database.exec.bind(database);
  jest.spyOn(database, 'transaction').mockImplementationOnce(full);
  jest.spyOn(database, 'exec').mockImplementation((sql) => (sql === 'COMMIT' ? full() : exec(sql)));

  for (const n of [1, 2]) {
    await world.register(`u${n}`);
    expect(await count()).toBe(n);
    expect(() => tables['held']!.save()).toThrow('Full.');
    expect(await count()).toBe(n);
  }
  expect(world.logs.filter((line) => line.includes('go on in memory'))).toHaveLength(1);
  jest.restoreAllMocks();
  tables['held']!.save();
  expect([await count(), database.inTransaction]).toEqual([2, false]);
});

import { staffMember } from '../testing/browserless';
import { PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

it('limits a new subscriber to a system, which must be registered', async () => {
  const admin = await staffMember(world, 'admin', 'admin');
  const fields = {
    name: 'Signals',
    roles: 'subscriber',
    system: 'learning',
    currentPassword: PASSWORD,
  };
  const create = async () => (await admin.post('/console/clients/_new', fields)).text;
  expect(await create()).toContain('The system must be a registered one.');
  const owner = { kind: 'person', name: 'admin' };
  await world.must('POST', '/v1/systems', { name: 'learning', owner });
  expect(await create()).toContain('subscriber, limited to learning');
  expect((await admin.get('/console/clients')).text).toContain('subscriber, limited to learning');
});

import { PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

it('takes no mail address for the place that a refused request came from', async () => {
  const key = await world.staff('desk', 'helpdesk');
  const body = { address: 'private@home.example', currentPassword: PASSWORD };
  const reply = await world.call('POST', '/v1/portal/recovery-address', body, { key });
  expect(reply.status).toBe(403);

  const { items } = await world.must('GET', '/v1/audit/access?action=refusal');
  expect(items).toMatchObject([{ request: 'ProposeRecoveryAddress', address: '127.0.0.1' }]);
  expect(world.logs.join('')).not.toContain(body.address);
});

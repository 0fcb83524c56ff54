import type { FastifyInstance } from 'fastify';
import { World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

// Only an installed package has Nest's older copy beside ours, so .ci/use-tarball checks this too.
it('is a fastify whose published faults are mended', () => {
  const { version } = world.service.app.getHttpAdapter().getInstance<FastifyInstance>();
  const oldest = [version, '5.12.10'].sort(new Intl.Collator('en', { numeric: true }).compare)[0];
  expect(oldest).toBe('5.12.10');
});

// Nest switches off the router's own versioning only in a server that it makes itself.
it('finds a route whatever Accept-Version says', async () => {
  const headers = { 'accept-version': '2.x' };
  expect((await world.call('GET', '/v1/policy', undefined, { headers })).status).toBe(200);
});

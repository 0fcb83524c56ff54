import { MINUTE } from '@passledger/domain';
import { PASSWORD, type World } from '../testing/world';
import { Campus, dnOf, PEOPLE } from './testing/campus';

let campus: Campus;
let world: World;
beforeAll(async () => {
  ({ world } = campus = await Campus.start());
  await world.onboard('u1');
});
afterAll(() => campus.destroy());

async function rowsDuring(action: () => Promise<unknown>) {
  world.clock.advance(MINUTE);
  await action();
  const { items } = await world.must('GET', `/v1/audit/access?from=${world.clock.now()}`);
  expect(new Set(items.map(({ address }: any) => address))).toEqual(new Set(['127.0.0.1']));
  return items.map((row: any) => [row.action, row.accountName, row.system, row.result, row.caller]);
}

it('has each bind, with what its answer did not tell, and no name that is not an account', async () => {
  await world.register('new');
  const issued = await world.issue('new');
  const rows = await rowsDuring(async () => {
    await campus.bind(dnOf('u1', 'wifi'));
    await campus.bind(dnOf('u1'), 'wrong');
    await campus.bind(dnOf('u1'), '');
    await campus.bind(dnOf('new'), issued);
    await campus.bind(dnOf('my-mistyped-password'));
    await campus.bind('not a DN');
  });
  expect(rows).toEqual([
    ['verification', 'u1', 'wifi', 'ok', 'u1'],
    ['verification', 'u1', null, 'invalid', 'anonymous'],
    ['verification', 'u1', null, 'invalid', 'anonymous'],
    ['verification', 'new', null, 'change-required', 'anonymous'],
    ['verification', null, null, 'invalid', 'anonymous'],
    ['verification', null, null, 'invalid', 'anonymous'],
  ]);
});

it("has a client's bind, whom it looked up, and its user's bind", async () => {
  const client = await campus.client();
  const rows = await rowsDuring(async () => {
    const peer = await campus.boundAs(client);
    await peer.search(PEOPLE, '(mail=u1@example.edu)');
    await peer.bind(dnOf('u1'), PASSWORD);
  });
  expect(rows).toEqual([
    ['sign-in', null, null, 'ok', client.id],
    ['read', 'u1', null, 'ok', 'web-server'],
    ['verification', 'u1', null, 'ok', 'web-server'],
  ]);
  expect(world.logs.filter((line) => line.includes(PASSWORD) || line.includes(client.key))).toEqual(
    [],
  );
});

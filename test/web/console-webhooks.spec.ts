import { eventually } from '../../libs/storage/src/testing/stores';
import { answering, isSignedBy, useReceivers } from '../../libs/webhooks/src/testing/receiver';
import { secretOn, staffMember } from '../testing/browserless';
import { follow, formOn } from '../testing/console';
import { PASSWORD, World } from '../testing/world';
import { LOOPBACK } from '../webhooks/hooks';

const receive = useReceivers();
let world: World;
beforeAll(async () => (world = await World.start(LOOPBACK)));
afterAll(() => world.destroy());

it('lets an administrator create, watch, mend and remove a webhook', async () => {
  const admin = await staffMember(world, 'root', 'admin');
  const receiver = await receive(answering(500));
  const form = { name: '<b>LMS</b>', url: receiver.url, types: ['account.registered'] };
  const create = (more: object) => admin.submit('/console/webhooks/_new', { ...form, ...more });
  const own = { currentPassword: PASSWORD };
  expect((await create({})).text).toContain('Type your own password');
  expect((await create({ ...own, url: 'https://unlisted.invalid' })).text).toContain(
    'does not list unlisted.invalid:443',
  );
  const secret = secretOn(await create(own));

  await world.register('u1');
  const list = await eventually(async () => {
    const page = await admin.get('/console/webhooks');
    expect(page.text).toMatch(/Failing\s*1\s.*The receiver answered 500/s);
    return page;
  });
  expect(list.html).not.toContain('<b>LMS');
  expect(isSignedBy(secret, receiver.received[0])).toBe(true);

  const [path] = /\/console\/webhooks\/[\da-f-]{36}/.exec(list.html)!;
  const act = (name: string, fields = {}) => admin.post(`${path}/${name}`, fields);
  expect((await act('test')).text).toContain('The test failed. The receiver answered 500.');
  expect((await follow(admin, act('resume'))).text).toContain('Delivery goes on');
  const signalId = await eventually(async () => {
    const { signalId } = formOn(await admin.get(path));
    expect(signalId).toBeDefined();
    return signalId;
  });
  expect((await follow(admin, act('skip', { signalId }))).text).toMatch(/Waiting\s*0/);

  receiver.behaviour = answering(200);
  receiver.received.length = 0;
  const replaced = secretOn(await act('secret', own));
  expect((await act('replay', { since: 'yesterday' })).status).toBe(400);
  await follow(admin, act('replay', { since: '2026-03-02' }));
  await eventually(() => expect(receiver.accounts).toEqual(['root', 'u1']));
  expect(isSignedBy(replaced, receiver.received[1])).toBe(true);

  expect((await act('removal')).text).toContain('Tick the box');
  const after = await follow(admin, act('removal', { confirmed: 'yes' }));
  expect(after.text).toContain('There are none.');
});

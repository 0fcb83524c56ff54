import { checkExport, LogSigner } from '@passledger/audit';
import { serviceContext } from '@passledger/ledger';
import { letBackIn } from '@passledger/server';
import { TOTP } from 'otpauth';
import { collect } from '../../libs/storage/src/testing/stores';
import { PASSWORD, World } from '../testing/world';

let world: World;
let session: string;
beforeEach(async () => {
  world = await World.start();
  session = await world.staff('ada', 'admin');
});
afterEach(() => world.destroy());

const signIn = (more: object = {}) =>
  world.call(
    'POST',
    '/v1/portal/sessions',
    { accountName: 'ada', password: PASSWORD, ...more },
    { key: null },
  );

async function failTenTimes(more: object) {
  for (let n = 0; n < 10; n++) await signIn(more);
}

async function asOperator(name: string) {
  await world.stop();
  return letBackIn(world.settings, name, { clock: world.clock }).finally(() => world.start());
}

it('lets an administrator in who has lost the factor and is locked out, and tells them', async () => {
  const portal = (path: string, body: object) =>
    world.must('POST', `/v1/portal/${path}`, body, { key: session });
  const { secret } = await portal('authenticator', { currentPassword: PASSWORD });
  const code = new TOTP({ secret }).generate({ timestamp: Date.parse(world.clock.now()) });
  await portal('authenticator/confirmation', { code });
  await failTenTimes({ code: 'AAAAA-AAAAA' });
  await failTenTimes({ password: 'Not-the-password-1' });
  const locks = (await world.events('ada')).filter(({ type }) => type === 'LockImposed');
  expect(locks.map(({ data }) => data.secret)).toEqual(['second-factor', 'password']);

  const mails = await world.mailsDuring(async () => {
    const outcome = await asOperator('Ada');
    expect(outcome).toEqual({ accountName: 'ada', factorsRemoved: true, lockLifted: true });
  });
  expect(mails).toHaveLength(1);
  expect((await world.events('ada')).slice(-2)).toMatchObject([
    { type: 'SecondFactorReset', actor: { kind: 'operator' } },
    { type: 'LockLifted', actor: { kind: 'operator' } },
  ]);
  expect((await world.call('GET', '/v1/portal/session', undefined, { key: session })).status).toBe(
    401,
  );
  expect((await signIn()).status).toBe(201);
  const pages = await collect(new LogSigner(world.ledger).export(serviceContext()));
  expect(await checkExport([Buffer.from(pages.join(''))], {})).toMatchObject({ breaches: 0 });
});

it('lifts a lock where there is no factor, and refuses where there is nothing to do', async () => {
  await failTenTimes({ password: 'Not-the-password-1' });
  expect((await signIn()).status).toBe(401);
  expect(await asOperator('ada')).toMatchObject({ factorsRemoved: false, lockLifted: true });
  expect((await signIn()).status).toBe(201);
  await expect(asOperator('ada')).rejects.toThrow('has no second factor');
  await expect(asOperator('nobody')).rejects.toMatchObject({ refusal: { code: 'not-found' } });
  await expect(asOperator('no name')).rejects.toThrow('not an account name');
});

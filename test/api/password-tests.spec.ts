import { DAY, MINUTE } from '@passledger/domain';
import { TOTP } from 'otpauth';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

/** How many tries `use` and `password-uses` count for the action. */
async function countedDuring(name: string, action: () => Promise<unknown>) {
  world.clock.advance(MINUTE);
  await action();
  const get = (path: string) =>
    world.must('GET', `/v1/accounts/${name}/${path}?from=${world.clock.now()}`);
  const sum = ({ items }: any) => items.reduce((all: number, { count }: any) => all + count, 0);
  return { failed: sum((await get('use')).failures), right: sum(await get('password-uses')) };
}

it("counts a system's change of password, whatever comes of it", async () => {
  await world.onboard('u1');
  const change = (present: string, next: string) =>
    countedDuring('u1', () => world.change('u1', present, next));
  expect(await change('wrong', nthPassword(1))).toEqual({ failed: 1, right: 0 });
  expect(await change(PASSWORD, nthPassword(1))).toEqual({ failed: 1, right: 1 });
  world.clock.advance(DAY);
  expect(await change(PASSWORD, 'short')).toEqual({ failed: 1, right: 1 });
  expect(await change(PASSWORD, nthPassword(1))).toEqual({ failed: 0, right: 1 });

  const { items } = await world.must('GET', `/v1/audit/access?from=${world.clock.now()}`);
  expect(items).toMatchObject([
    { accountName: 'u1', action: 'verification', result: 'ok', request: 'ChangePassword' },
  ]);
});

it.each([
  ['password', 'POST', 'password', { newPassword: nthPassword(1) }],
  ['questions', 'PUT', 'security-questions', { questions: QUESTIONS }],
  ['address', 'POST', 'recovery-address', { address: 'new@example.org' }],
  ['app', 'POST', 'authenticator', {}],
  ['codes', 'POST', 'recovery-codes', {}],
  ['group', 'POST', 'groups/none/collection', {}],
])('counts the password that the portal asks for again: %s', async (kind, method, path, body) => {
  const name = `u-${kind}`;
  await world.onboard(name);
  world.clock.advance(DAY);
  const key = await world.session(name);
  const confirm = (currentPassword: string) =>
    countedDuring(name, () =>
      world.call(method, `/v1/portal/${path}`, { ...body, currentPassword }, { key }),
    );
  expect(await confirm('wrong')).toEqual({ failed: 1, right: 0 });
  expect(await confirm(PASSWORD)).toMatchObject({ right: 1 });
});

it('counts a right password that comes with a wrong code', async () => {
  const key = await world.onboard('u2');
  const path = '/v1/portal/authenticator';
  const { secret } = await world.must('POST', path, { currentPassword: PASSWORD }, { key });
  const code = new TOTP({ secret }).generate({ timestamp: Date.parse(world.clock.now()) });
  await world.must('POST', `${path}/confirmation`, { code }, { key });
  const body = { accountName: 'u2', password: PASSWORD, code: 'aaaa-aaaa-aaaa-aaaa-aaaa-aaaa' };
  const signIn = () => world.call('POST', '/v1/portal/sessions', body, { key: null });
  expect(await countedDuring('u2', signIn)).toEqual({ failed: 1, right: 1 });
});

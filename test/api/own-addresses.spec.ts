import { setOwnAddress } from '../testing/own-address';
import { World } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start({ PASSLEDGER_FAILURES_PER_MINUTE: '1000' });
  await world.amend({ recoveryLinksPerDay: 20 });
});
afterAll(() => world.destroy());

/** The account that the address leads to in a sign-in, a recovery and the security team's look-up. */
async function accountsAt(address: string) {
  const { status, body } = await world.signIn(address);
  const session =
    status < 300 && (await world.must('GET', '/v1/portal/session', undefined, { key: body.token }));
  const seen = (await world.events()).length;
  await world.must('POST', '/v1/recovery-requests', { accountName: address });
  const asked = (await world.events()).slice(seen).find(({ type }) => type === 'RecoveryRequested');
  const { items } = await world.must('POST', '/v1/account-lookups', { lines: [address] });
  return [
    session?.account?.accountName,
    asked?.stream.replace('account-', ''),
    items[0].accountName,
  ].map((name) => name ?? null);
}
const everywhere = (name: string | null) => [name, name, name];
const choose = async (name: string, address: string) =>
  setOwnAddress(world, await world.onboard(name), address);

it.each([
  ['an accent', 'noor', 'noor@exámple.edu', 'other-noor'],
  ['a letter that folds', 'ross', 'roß@example.edu', 'other-ross'],
  ['the very same address', 'ada', 'ada@example.edu', 'ada'],
  ['capitals', 'bea', 'BEA@example.edu', 'bea'],
  ['a full-width letter', 'cy', 'ｃy@example.edu', 'cy'],
])("leaves an account's address to it when another chooses %s", async (_, name, chosen, found) => {
  await choose(`other-${name}`, chosen);
  await world.onboard(name);
  expect(await accountsAt(`${name}@example.edu`)).toEqual(everywhere(name));
  expect(await accountsAt(chosen)).toEqual(everywhere(found));
});

it('takes no look-alike for the address', async () => {
  await world.onboard('dee');
  expect(await accountsAt('dée@example.edu')).toEqual(everywhere(null));
  await choose('kelvin', '\u212Aim@example.org');
  expect(await accountsAt('kim@example.org')).toEqual(everywhere(null));
});

it('leaves a recovery address to whoever had it first, until they give it up', async () => {
  await world.onboard('z-given', { recoveryEmail: 'given@example.org' });
  await choose('a-copier', 'given@example.org');
  await choose('z-first', 'chosen@example.org');
  await choose('a-second', 'Chosen@example.org');
  await world.onboard('a-third', { recoveryEmail: 'chosen@example.org' });
  await world.must('PATCH', '/v1/accounts/z-first', { email: 'moved@example.edu' });
  expect(await accountsAt('given@example.org')).toEqual(everywhere('z-given'));
  expect(await accountsAt('chosen@example.org')).toEqual(everywhere('z-first'));

  await world.must('PATCH', '/v1/accounts/z-first', { recoveryEmail: null });
  expect(await accountsAt('chosen@example.org')).toEqual(everywhere('a-second'));
});

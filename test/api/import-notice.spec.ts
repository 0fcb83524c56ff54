import { after, DAY } from '@passledger/domain';
import { createHash } from 'node:crypto';
import { World } from '../testing/world';

const WEAK = 'password1';
const passwordHash = `{SHA}${createHash('sha1').update(WEAK).digest('base64')}`;

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const daysAgo = (days: number) => after(world.clock.now(), -days * DAY);

async function firstUse(accountName: string, row: object) {
  const account = { accountName, email: `${accountName}@example.edu`, passwordHash, ...row };
  await world.must('POST', '/v1/imports', { accounts: [account] });
  let result = '';
  const mails = await world.mailsDuring(
    async () => (result = await world.verify(accountName, WEAK)),
  );
  return [result, mails.length];
}

describe('the notice that an imported password works until its grace ends', () => {
  it('goes to an owner whose password works', async () => {
    expect(await firstUse('open', {})).toEqual(['ok', 1]);
  });

  it.each([
    ['suspended', () => ({ suspended: true }), 'suspended'],
    ['ended', () => ({ endsAt: daysAgo(1) }), 'suspended'],
    ['expired', () => ({ passwordChangedAt: daysAgo(181) }), 'expired'],
    ['demanded', () => ({ changeRequired: true }), 'change-required'],
  ])('does not go to one whose password opens nothing: %s', async (name, row, result) => {
    expect(await firstUse(name, row())).toEqual([result, 0]);
  });

  it('still ends the grace of an account that is reinstated', async () => {
    await firstUse('back', { suspended: true });
    await world.must('DELETE', '/v1/accounts/back/suspension');
    expect(await world.verify('back', WEAK)).toBe('ok');
    world.clock.advance(30 * DAY);
    expect(await world.verify('back', WEAK)).toBe('expired');
  });
});

import { DAY } from '@passledger/domain';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const suspension = async (method: string, name: string, body?: object) =>
  outcome(await world.call(method, `/v1/accounts/${name}/suspension`, body));
const reason = 'Disciplinary inquiry';

describe('clause 5b: suspension', () => {
  it('needs a reason, which the auditor can read', async () => {
    await world.register('u0');
    expect(await suspension('POST', 'u0', {})).toBe('400 invalid-request');
    expect(await suspension('POST', 'u0', { reason })).toBe('201');
    const { noteId } = (await world.events('u0')).at(-1).data;
    expect(await world.must('GET', `/v1/accounts/u0/notes/${noteId}`)).toEqual({ text: reason });
  });

  it('closes every system, the portal and open sessions until reinstatement', async () => {
    const key = await world.onboard('u1');
    await suspension('POST', 'u1', { reason });
    expect(await world.verify('u1')).toBe('suspended');
    expect(await world.verify('u1', PASSWORD, 'library')).toBe('suspended');
    expect(await world.verify('u1', 'wrong')).toBe('invalid');
    expect((await world.signIn('u1')).status).toBe(401);

    expect(await suspension('DELETE', 'u1', { reason: 'Cleared' })).toBe('204');
    expect(await world.verify('u1')).toBe('ok');
    expect((await world.call('GET', '/v1/portal/session', undefined, { key })).status).toBe(401);
  });

  it('can cover named systems, and be lifted for each', async () => {
    await world.onboard('u2');
    const verdicts = () =>
      Promise.all(['library', 'wifi', 'mail'].map((each) => world.verify('u2', PASSWORD, each)));
    await suspension('POST', 'u2', { reason, systems: ['Library', 'wifi'] });
    expect(await verdicts()).toEqual(['suspended', 'suspended', 'ok']);
    expect((await world.signIn('u2')).status).toBe(201);
    await suspension('DELETE', 'u2', { systems: ['wifi'] });
    expect(await verdicts()).toEqual(['suspended', 'ok', 'ok']);
    await suspension('DELETE', 'u2');
    expect(await verdicts()).toEqual(['ok', 'ok', 'ok']);
  });

  it('is not lifted by a change, a recovery or a reset', async () => {
    await world.onboard('u3');
    world.clock.advance(DAY);
    const token = await world.recoveryToken('u3');
    await suspension('POST', 'u3', { reason });
    expect(outcome(await world.change('u3', PASSWORD, nthPassword(1)))).toBe('403 suspended');
    expect(outcome(await world.recover(token, nthPassword(1)))).toBe('410 link-gone');
    const temporary = await world.reset('u3');
    expect(await world.verify('u3', temporary)).toBe('suspended');
    expect((await world.signIn('u3', temporary)).status).toBe(401);
    expect((await world.account('u3')).suspended).toBe(true);

    await suspension('DELETE', 'u3');
    expect((await world.signIn('u3', temporary)).status).toBe(201);
  });

  it('from one system outlasts a new password', async () => {
    await world.onboard('u4');
    await suspension('POST', 'u4', { reason, systems: ['library'] });
    await world.choose('u4', await world.reset('u4'), nthPassword(1));
    expect(await world.verify('u4', nthPassword(1), 'library')).toBe('suspended');
  });

  it('is not lifted in part when it is whole', async () => {
    await world.onboard('u5');
    await suspension('POST', 'u5', { reason });
    expect(await suspension('DELETE', 'u5', { systems: ['wifi'] })).toBe('400 invalid-request');
    expect(await world.verify('u5', PASSWORD, 'wifi')).toBe('suspended');
  });
});

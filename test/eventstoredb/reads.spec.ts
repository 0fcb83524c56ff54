import { Hasher } from '@passledger/crypto';
import { DAY } from '@passledger/domain';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start();
  const { id } = await world.must('POST', '/v1/clients', { name: 'it', roles: ['system-owner'] });
  await world.must('POST', '/v1/systems', { name: 'vpn', owner: { kind: 'client', name: id } });
});
afterAll(() => world.destroy());
afterEach(() => jest.restoreAllMocks());

async function member(name: string) {
  await world.onboard(name);
  await world.must('PUT', `/v1/systems/vpn/accounts/${name}`, {});
  await world.settle();
}

/** Holds each read back until all that can be made without it have been, and so counts rounds. */
async function roundsOf(action: () => Promise<unknown>) {
  const rounds: string[][] = [];
  let round: Promise<unknown> | undefined;
  function wait(what: string) {
    if (!round) {
      rounds.push([]);
      round = new Promise(setImmediate).then(() => (round = undefined));
    }
    rounds.at(-1)!.push(what);
    return round;
  }
  const { rawLog: log, vault } = world.ledger;
  const [readStream, get] = [log.readStream.bind(log), vault.get.bind(vault)];
  jest
    .spyOn(log, 'readStream')
    .mockImplementation((stream, ...rest) => wait(stream).then(() => readStream(stream, ...rest)));
  // The access record is stored in the background.
  jest
    .spyOn(vault, 'get')
    .mockImplementation((shelf, id) =>
      ['access', 'leases'].includes(shelf)
        ? get(shelf, id)
        : wait(shelf).then(() => get(shelf, id)),
    );
  await action();
  jest.restoreAllMocks();
  return rounds.map((reads) => reads.sort());
}

describe('the reads of one verification', () => {
  it('are three in series for an account that was verified lately, and five for another', async () => {
    await member('u1');
    const verify = async () => expect(await world.verify('u1', PASSWORD, 'vpn')).toBe('ok');
    await verify();
    expect(await roundsOf(verify)).toEqual([
      ['client-admin'],
      ['account-u1', 'secrets'],
      ['account-u1', 'policy', 'system-vpn'],
    ]);

    world.ledger.recent.forget('account-u1');
    expect(await roundsOf(verify)).toHaveLength(5);
  });

  it('find a password that was changed since the last', async () => {
    await member('u2');
    expect(await world.verify('u2')).toBe('ok');
    world.clock.advance(DAY);
    await world.change('u2', PASSWORD, nthPassword(1));
    expect(await world.verify('u2')).toBe('invalid');
    expect(await world.verify('u2', nthPassword(1))).toBe('ok');
  });

  it.each<[string, string, (name: string) => Promise<unknown>]>([
    [
      'a suspension',
      'suspended',
      (name) => world.must('POST', `/v1/accounts/${name}/suspension`, { reason: 'Left' }),
    ],
    ['a reset', 'invalid', (name) => world.reset(name)],
    [
      'an amendment',
      'change-required',
      () => world.amend({ minLength: 21 }, { reachesExisting: true }),
    ],
  ])('find %s that came during the hashing', async (_, result, change) => {
    await member(result);
    expect(await world.verify(result, PASSWORD, 'vpn')).toBe('ok');
    const hasher = world.service.app.get(Hasher);
    const verify = hasher.verify.bind(hasher);
    jest.spyOn(hasher, 'verify').mockImplementationOnce(async (...input) => {
      await change(result);
      return verify(...input);
    });
    expect(await world.verify(result, PASSWORD, 'vpn')).toBe(result);
  });
});

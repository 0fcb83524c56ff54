import { DAY, MINUTE, ROLES } from '@passledger/domain';
import { TOTP } from 'otpauth';
import * as write from '../../libs/ldap/src/testing/messages';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, type World } from '../testing/world';
import { Campus, dnOf, PEOPLE } from './testing/campus';
import { outcome as resultOf } from './testing/peer';

const LIMIT = 12;

let campus: Campus;
let world: World;
beforeAll(async () => {
  ({ world } = campus = await Campus.start({ PASSLEDGER_FAILURES_PER_MINUTE: String(LIMIT) }));
});
afterAll(() => campus.destroy());

async function enrolled(name: string) {
  const key = await world.onboard(name);
  const path = '/v1/portal/authenticator';
  const { secret } = await world.must('POST', path, { currentPassword: PASSWORD }, { key });
  const code = new TOTP({ secret }).generate({ timestamp: Date.parse(world.clock.now()) });
  await world.must('POST', `${path}/confirmation`, { code }, { key });
  world.clock.advance(DAY);
}

/** Sends more wrong passwords than the address may, and says what that gained over a stranger. */
async function guessing(name: string, guess: () => Promise<string>) {
  world.clock.advance(MINUTE);
  const answers = [];
  for (let tries = 0; tries <= LIMIT; tries++) answers.push(await guess());
  world.clock.advance(MINUTE);
  const sources = (await world.events(name)).map(({ data }) => data.source ?? '');
  return {
    hasOwnCount: sources.some((source) => source.startsWith('client:')),
    escapesLimit: !['51', '429 rate-limited'].includes(answers[LIMIT]),
    learnsOfLock: answers.some((answer) => ['49 1', 'locked'].includes(answer)),
  };
}

const all = (holds: boolean) => ({ hasOwnCount: holds, escapesLimit: holds, learnsOfLock: holds });

describe.each(ROLES)('a key with the role %s', (role) => {
  const verifies = role === 'verifier' || role === 'admin';
  const reads = role === 'directory' || role === 'admin';

  it('has power over passwords in the API only as a verifier', async () => {
    const [accountName, { key }] = [`api-${role}`, await campus.client([role])];
    await enrolled(accountName);
    const change = { currentPassword: PASSWORD, newPassword: nthPassword(1) };
    const changed = await world.call('POST', `/v1/accounts/${accountName}/password`, change, {
      key,
    });
    expect(changed.status).toBe(verifies ? 200 : 403);

    const wrong = { accountName, password: 'wrong' };
    const gained = await guessing(accountName, async () => {
      const verdict = await world.call('POST', '/v1/verifications', wrong, { key });
      if (verdict.status !== 403) return verdict.body.result;
      return outcome(await world.call('POST', '/v1/portal/sessions', wrong, { key }));
    });
    expect(gained).toEqual(all(verifies));
  });

  it("has the same over LDAP, where that door's own role has it too", async () => {
    const [name, peer] = [`ldap-${role}`, await campus.boundAs(await campus.client([role]))];
    await enrolled(name);
    expect((await peer.search(PEOPLE)).code).toBe(reads ? 0 : 50);
    const changed = await peer.ask(write.passwordModify(dnOf(name), PASSWORD, nthPassword(1)));
    expect(changed.code).toBe(verifies || reads ? 0 : 53);

    const gained = await guessing(name, async () => resultOf(await peer.bind(dnOf(name), 'wrong')));
    expect(gained).toEqual(all(verifies || reads));
  });
});

it("takes a system's powers from its connection when a weaker key binds it", async () => {
  await enrolled('rebound');
  const [peer, viewer] = [
    await campus.boundAs(await campus.client()),
    await campus.client(['viewer']),
  ];
  expect((await peer.bind(viewer.dn, viewer.key)).code).toBe(0);
  const change = write.passwordModify(dnOf('rebound'), PASSWORD, nthPassword(1));
  expect((await peer.ask(change)).code).toBe(53);
});

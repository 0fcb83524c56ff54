import { DAY, MINUTE } from '@passledger/domain';
import { TOTP } from 'otpauth';
import * as write from '../../libs/ldap/src/testing/messages';
import { nthPassword, PASSWORD, type World } from '../testing/world';
import { Campus, dnOf, PEOPLE } from './testing/campus';

let campus: Campus;
let world: World;
beforeAll(async () => {
  ({ world } = campus = await Campus.start({ PASSLEDGER_FAILURES_PER_MINUTE: '5' }));
});
beforeEach(() => world.clock.advance(MINUTE));
afterAll(() => campus.destroy());

const modify = (name: string, old: string, next: string) =>
  write.passwordModify(dnOf(name), old, next);

it('cannot test a password by Password Modify and leave no trace', async () => {
  await world.onboard('u1');
  world.clock.advance(MINUTE);
  const [peer, from] = [await campus.connect(), world.clock.now()];
  expect((await peer.ask(modify('u1', 'wrong', 'short'))).code).toBe(49);
  expect((await peer.ask(modify('u1', PASSWORD, 'short'))).code).toBe(19);

  const { items } = await world.must('GET', `/v1/audit/access?account=u1&from=${from}`);
  expect(items.map(({ result }: any) => result)).toEqual(['invalid-credentials', 'minimum-age']);
  const uses = await world.must('GET', `/v1/accounts/u1/password-uses?from=${from}`);
  expect(JSON.stringify(uses)).toContain('minimum-age');
});

it('cannot replace the password of someone who has a second factor, as a system can', async () => {
  const key = await world.onboard('u2');
  const path = '/v1/portal/authenticator';
  const { secret } = await world.must('POST', path, { currentPassword: PASSWORD }, { key });
  const code = new TOTP({ secret }).generate({ timestamp: Date.parse(world.clock.now()) });
  await world.must('POST', `${path}/confirmation`, { code }, { key });
  world.clock.advance(DAY);

  const stranger = await campus.connect();
  expect((await stranger.ask(modify('u2', 'wrong', nthPassword(1)))).code).toBe(49);
  expect(await stranger.ask(modify('u2', PASSWORD, nthPassword(1)))).toMatchObject({
    code: 53,
    message: expect.stringContaining('second factor'),
  });
  expect(await world.verify('u2')).toBe('ok');

  const system = await campus.boundAs(await campus.client());
  expect((await system.ask(modify('u2', PASSWORD, nthPassword(1)))).code).toBe(0);
});

it('are logged when the door itself turns them away', async () => {
  const [peer, seen] = [await campus.connect(), world.logs.length];
  await peer.search(PEOPLE);
  for (let tries = 0; tries < 6; tries++) await peer.bind(dnOf('nobody'), 'typed-secret');
  peer.socket.write('GET / HTTP/1.1\r\n\r\n');
  await peer.closed;

  const lines = world.logs.slice(seen).filter((line) => line.includes('LDAP refusal'));
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { operation: 'search', result: 'insufficientAccessRights', address: '127.0.0.1' },
    { operation: 'bind', result: 'busy' },
    { operation: 'connection', result: 'protocolError' },
  ]);
  expect(lines.join('')).not.toMatch(/nobody|typed-secret/);
});

import { DAY, MINUTE } from '@passledger/domain';
import { TOTP } from 'otpauth';
import * as write from '../../libs/ldap/src/testing/messages';
import { signInWith } from '../testing/authenticator';
import { nthPassword, type World } from '../testing/world';
import { Campus, dnOf } from './testing/campus';
import { outcome } from './testing/peer';

/** It ends as a code does. */
const PASSWORD = 'Kettle-drum-river-418305';
const DN = dnOf('u1', 'payroll');

let campus: Campus;
let world: World;
let app: TOTP;
let recoveryCodes: string[];

const nextCode = () => {
  world.clock.advance(MINUTE);
  return app.generate({ timestamp: Date.parse(world.clock.now()) });
};
const bind = async (dn: string, typed: string) => outcome(await campus.bind(dn, typed));

beforeAll(async () => {
  ({ world } = campus = await Campus.start());
  const key = await world.onboard('u1', {}, PASSWORD);
  const path = '/v1/portal/authenticator';
  const { secret } = await world.must('POST', path, { currentPassword: PASSWORD }, { key });
  app = new TOTP({ secret });
  ({ recoveryCodes } = await world.must(
    'POST',
    `${path}/confirmation`,
    { code: nextCode() },
    { key },
  ));
  await world.onboard('u2');
  await campus.system('payroll', ['u1', 'u2'], { secondFactor: true });
});
afterAll(() => campus.destroy());

describe('clause 12a: a system that needs a second factor', () => {
  it('takes a code or a recovery code after the password, once', async () => {
    for (const code of [nextCode(), recoveryCodes[0]]) {
      expect(await bind(DN, `wrong${code}`)).toBe('49');
      expect([await bind(DN, PASSWORD + code), await bind(DN, PASSWORD + code)]).toEqual([
        '0',
        '49',
      ]);
    }
    expect(await bind(DN, PASSWORD)).toBe('49');
  });

  it('locks no one out when a system repeats a code that was accepted', async () => {
    for (const code of [nextCode(), recoveryCodes[1]]) {
      expect(await bind(DN, PASSWORD + code)).toBe('0');
      for (let repeats = 0; repeats < 11; repeats++)
        expect(await bind(DN, PASSWORD + code)).toBe('49');
      expect((await signInWith(world, 'u1', nextCode(), PASSWORD)).status).toBe(201);
    }
  });

  it('counts a wrong password, but not a right one that lacks its code and ends like one', async () => {
    const peer = await campus.boundAs(await campus.client());
    const events = await world.eventsDuring(async () => {
      expect(await bind(DN, PASSWORD)).toBe('49');
      expect((await peer.ask(write.passwordModify(DN, PASSWORD, nthPassword(1)))).code).toBe(49);
    });
    expect(events).toEqual([]);
    await bind(DN, 'Kettle-drum-river-418306');
    expect((await world.events('u1')).at(-1)).toMatchObject({ type: 'AttemptFailed' });
  });

  it('tells only a right password that a code is needed', async () => {
    const dn = dnOf('u2', 'payroll');
    expect(await campus.bind(dn)).toMatchObject({
      code: 49,
      message: expect.stringContaining('code'),
    });
    expect(await campus.bind(dn, 'wrong')).toMatchObject({ code: 49, message: '' });
  });

  it('changes nothing for other systems', async () => {
    expect(await bind(dnOf('u1', 'wifi'), PASSWORD)).toBe('0');
    expect(await bind(dnOf('u1'), PASSWORD + nextCode())).toBe('49');
  });

  it('still needs the code when the password has expired, and after its change', async () => {
    world.clock.advance(180 * DAY);
    expect(await bind(DN, `${PASSWORD}000000`)).toBe('49');
    const [peer, typed] = [await campus.boundAs(await campus.client()), PASSWORD + nextCode()];
    expect(outcome(await peer.bind(DN, typed))).toBe('49 0');
    expect((await peer.ask(write.passwordModify(DN, typed, nthPassword(1)))).code).toBe(0);
    expect([await bind(DN, nthPassword(1)), await bind(DN, nthPassword(1) + nextCode())]).toEqual([
      '49',
      '0',
    ]);
    // A phone that still holds the old password is not counted either.
    expect(await world.eventsDuring(() => bind(DN, PASSWORD))).toEqual([]);
  });
});

import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DAY } from '@passledger/domain';
import { writeRangeFolder } from '../../libs/password-rules/src/testing/range-folder';
import { outcome } from '../testing/replies';
import { PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const check = (password: string, accountName?: string) =>
  world.must('POST', '/v1/password-checks', { password, accountName });
const codes = async (password: string, accountName?: string) =>
  (await check(password, accountName)).violations.map(({ code }: any) => code);

describe('clauses 4 and 13: the password standard', () => {
  const publicFacts = ['1999-07-23', '+61 2 6125 5111'];
  beforeAll(() =>
    world.onboard('mgarcia7', { givenName: 'María-José', familyName: 'Ng', publicFacts }),
  );

  it.each([
    ['too-short', 'Ab1!🌲🌲🌲'],
    ['too-short', 'Vx7-qLm2k'],
    ['too-long', 'Vx7-qLm2'.repeat(32) + 'k'],
    ['invalid-characters', 'Marble\tlantern-58'],
    ['invalid-characters', 'Marble\ud83clantern-58'],
    ['too-few-groups', 'marblelantern58'],
    ['account-name', 'Lantern-7AICRAGM-58'],
    ['personal-name', 'Lantern-m4r1a-58'],
    ['personal-name', 'Lantern-J.o.s.e-58'],
    ['personal-name', 'Lantern-Ng-marble-58'],
    ['keyboard-pattern', '1qaz2wsx#EDC'],
    ['keyboard-pattern', 'Azertyuiop123'],
    ['well-known', 'Summer2026!'],
    ['well-known', 'Canberra2026!'],
    ['well-known', 'Lantern-23/07/1999'],
    ['well-known', 'Lantern-61255111'],
  ])('refuses as %s: %j', async (code, password) => {
    const { acceptable, violations } = await check(password, 'mgarcia7');
    expect(acceptable).toBe(false);
    expect(violations).toContainEqual({ code, message: expect.any(String) });
  });

  it.each(['Vx7-qLm2kd', 'Painted-Spring-47', 'Marble lantern under fog', 'marble灯笼lantern58'])(
    'accepts %j',
    async (password) => {
      expect(await check(password, 'mgarcia7')).toMatchObject({ acceptable: true, violations: [] });
    },
  );

  it('never consults the history in a check', async () => {
    expect(await codes(PASSWORD, 'mgarcia7')).toEqual([]);
  });

  it('lists every broken rule at once, and never repeats the password', async () => {
    world.clock.advance(DAY);
    const reply = await world.change('mgarcia7', PASSWORD, 'mgarcia7');
    expect(outcome(reply)).toMatch(/^422 too-short too-few-groups account-name/);
    expect(JSON.stringify(reply.body)).not.toContain('mgarcia7');
  });

  it('leaves a password in use alone when it would no longer be accepted', async () => {
    await world.onboard('u0403', {}, 'Wangxiaoming-lantern-58');
    await world.must('PATCH', '/v1/accounts/u0403', { givenName: '小明', familyName: '王' });
    expect(await codes('Wangxiaoming-lantern-58', 'u0403')).toEqual(['personal-name']);
    expect(await world.verify('u0403', 'Wangxiaoming-lantern-58')).toBe('ok');
  });

  it('follows a change of name', async () => {
    await world.must('PATCH', '/v1/accounts/mgarcia7', { familyName: 'Takahashi' });
    expect(await codes('Lantern-takahashi-58', 'mgarcia7')).toEqual(['personal-name']);
    expect(await codes('Lantern-Ng-marble-58', 'mgarcia7')).toEqual([]);
  });

  it('takes composed and decomposed accents for the same text on every route', async () => {
    const [composed, decomposed] = ['NFC', 'NFD'].map((form) => 'Crème-brûlée-58'.normalize(form));
    await world.onboard('u0401', {}, decomposed);
    expect(await world.verify('u0401', composed)).toBe('ok');
    expect((await world.signIn('u0401', decomposed)).status).toBe(201);
    world.clock.advance(DAY);
    expect(outcome(await world.change('u0401', composed, decomposed))).toBe('422 reused');
    expect(await codes('Vx7-qéèûk'.normalize('NFD'))).toEqual(['too-short']);
  });

  it('neither trims nor truncates', async () => {
    const noise = createHash('shake256', { outputLength: 192 }).update('').digest('base64');
    const longest = ` ${noise.slice(2)} `;
    await world.onboard('u0402', {}, longest);
    expect(await world.verify('u0402', longest)).toBe('ok');
    for (const near of [longest.trimStart(), longest.trimEnd(), `${longest}x`]) {
      expect(await world.verify('u0402', near)).toBe('invalid');
    }
  });
});

describe("an operator's file of breached passwords", () => {
  const leaked = ['Marble-lantern-58', 'Pâté-harbour-quilt-3'];
  const sha1 = (text: string) => createHash('sha1').update(text).digest('hex').toUpperCase();
  const hashes = leaked.map((each) => `${sha1(each)}:12\r\n`).sort();
  const folder = mkdtempSync(join(tmpdir(), 'passledger-breached-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  it('is not needed', async () => {
    for (const password of leaked) expect(await codes(password)).toEqual([]);
  });

  it.each([
    ['plain', (path: string) => writeFileSync(path, leaked.join('\n'))],
    ['sha1', (path: string) => writeFileSync(path, hashes.join(''))],
    ['ranges', (path: string) => writeRangeFolder(path, leaked, [PASSWORD, 'Marble-lantern-59'])],
  ])('refuses what the %s form lists, in a check and in a change', async (name, write) => {
    write(join(folder, name));
    world.env.PASSLEDGER_BREACHED_PASSWORDS_FILE = join(folder, name);
    await world.restart();
    await world.onboard(name);
    world.clock.advance(DAY);
    for (const password of leaked) {
      expect(await codes(password.normalize('NFD'))).toEqual(['well-known']);
      expect(outcome(await world.change(name, PASSWORD, password))).toBe('422 well-known');
    }
    expect(outcome(await world.change(name, PASSWORD, 'Marble-lantern-59'))).toBe('200');
  });
});

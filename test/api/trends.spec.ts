import { DAY } from '@passledger/domain';
import { parse } from 'csv-parse/sync';
import { World } from '../testing/world';

let world: World;
const get = (path: string) => world.call('GET', `/v1/${path}`);
const OPERATORS = ['=1+1;=2', '__proto__', 'constructor'];

beforeAll(async () => {
  world = await World.start({ PASSLEDGER_TIME_ZONE: 'Australia/Sydney' });
  await world.onboard('ada');
  await world.register('bo', { endsAt: '2026-04-01T00:00:00+11:00' });
  // In Sydney it is half past midnight on 1 April.
  world.clock.set('2026-03-31T13:30:00Z');
  for (const name of OPERATORS) {
    const proof = { type: 'photo-id', reference: 'Passport' };
    const key = await world.keyFor(name, 'helpdesk');
    await world.must('POST', '/v1/accounts/ada/assisted-reset', { proof }, { key });
  }
  world.clock.advance(2 * DAY);
});
afterAll(() => world.destroy());

it("goes by the installation's days, unless the caller names a zone", async () => {
  const [march, april] = (await get('trends?step=month')).body.items;
  expect(march).toMatchObject({
    from: '2026-02-28T13:00:00.000Z',
    to: '2026-03-31T13:00:00.000Z',
    accounts: { total: 2, byState: { active: 1, none: 1, ended: 0 }, withSecondFactor: 0 },
    resets: { total: 0 },
  });
  expect(april.accounts.byState).toMatchObject({ expired: 1, ended: 1 });
  expect(Object.entries(april.resets.byOperator)).toEqual(OPERATORS.map((name) => [name, 1]));
  const inUtc = (await get('trends?step=month&timeZone=UTC')).body.items;
  expect(inUtc.map(({ resets }: any) => resets.byKind.assisted)).toEqual([3, 0]);
});

it('downloads as CSV, in which no name of an operator becomes a formula', async () => {
  const { body, headers } = await get('trends.csv?from=2026-03-31&to=2026-04-01');
  expect(headers.get('content-type')).toBe('text/csv; charset=utf-8');
  const day = (date: string) => ({ firstDay: date, lastDay: date, timeZone: 'Australia/Sydney' });
  expect(parse(body, { columns: true, bom: true })).toMatchObject([
    { ...day('2026-03-31'), 'state:active': '1', resets: '0', 'operator:constructor': '0' },
    { ...day('2026-04-01'), 'state:temporary': '1', resets: '3', "operator:=1+1;'=2": '1' },
  ]);
});

it.each(['step=year', 'from=March', 'to=2026-02-30', 'timeZone=Mars/Olympus', 'cursor=x'])(
  'refuses %s',
  async (query) => expect((await get(`trends?${query}`)).status).toBe(400),
);

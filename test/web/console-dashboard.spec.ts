import { DAY } from '@passledger/domain';
import { parse } from 'csv-parse/sync';
import { signedIn } from '../testing/browserless';
import { linkTo, staffWorld } from '../testing/console';
import type { World } from '../testing/world';

let world: World;
let auditor: Awaited<ReturnType<typeof signedIn>>;

beforeAll(async () => {
  world = await staffWorld('auditor');
  await world.onboard('ada');
  // In Sydney it is half past midnight on Monday 9 March.
  world.clock.set('2026-03-08T13:30:00Z');
  await world.reset('ada');
  world.clock.advance(50 * DAY);
  auditor = await signedIn(world, 'auditor');
});
afterAll(() => world.destroy());

it('shows the last 30 days, and second factors among staff and everyone', async () => {
  const { text } = await auditor.get('/console/dashboard');
  expect(text).toContain('From 29 March 2026 to 27 April 2026, by day.');
  expect(text).toContain('Staff 0 of 1 Everyone 0 of 2');
  expect(text).toContain('by operator and week There were none.');
});

it("shows chosen days in the installation's zone, and downloads them", async () => {
  const page = await auditor.get('/console/dashboard?from=2026-03-08&to=2026-03-10');
  expect(page.text).toContain(
    'Day Active Temporary Expired All With a second factor ' +
      '8 Mar 2 0 0 2 0 9 Mar 1 1 0 2 0 10 Mar 1 0 1 2 0',
  );
  expect(page.text).toMatch(/Operator 9 Mar 2 Mar \S+ 1 0 /);
  const { html } = await auditor.get(linkTo(page, 'Download as CSV'));
  expect(parse(html, { columns: true, bom: true })).toMatchObject([
    { firstDay: '2026-03-08', resets: '0' },
    { firstDay: '2026-03-09', resets: '1', timeZone: 'Australia/Sydney' },
    { firstDay: '2026-03-10', resets: '0' },
  ]);
});

it.each([
  ['from=2026-01-28', 'From 2 March 2026 to 27 April 2026, by week.'],
  ['from=1900-01-01&to=9999-01-01', 'From 1 March 2026 to 27 April 2026, by month.'],
  ['to=2020-01-01', 'The log has nothing for these days.'],
])('takes %s', async (query, words) => {
  expect((await auditor.get(`/console/dashboard?${query}`)).text).toContain(words);
});

it('says what is wrong with a date, and still shows today', async () => {
  const { status, text } = await auditor.get('/console/dashboard?from=2026-02-30');
  expect(status).toBe(400);
  expect(text).toMatch(/From must be .*Accounts by state/);
  expect(text).not.toContain('The log has nothing');
});

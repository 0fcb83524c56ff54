import { countedAs, STANDINGS, standingOf } from '..';
import { at } from '../testing/spec';

it.each([
  ['open', {}],
  ['open', { startsAt: at(0), endsAt: at(1) }],
  ['not-started', { startsAt: at(1) }],
  ['ended', { endsAt: at(0) }],
  ['ended', { endsAt: at(0), suspended: true }],
  ['suspended', { suspended: true }],
  ['suspended', { startsAt: at(1), suspended: true }],
])('is %s with %j', (standing, facts) => {
  const account = { startsAt: null, endsAt: null, suspended: false, ...facts };
  expect(standingOf(account, at(0))).toBe(standing);
});

it('counts only accounts within their dates by the state of their password', () => {
  expect(STANDINGS.map((standing) => countedAs(standing, 'active'))).toEqual([
    'active',
    'not-started',
    'ended',
    'active',
  ]);
});

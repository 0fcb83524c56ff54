import { isTimeOrDate, startOfDay } from './local-day';

it.each([
  ['2026-03-02', 'UTC', 0, '2026-03-02T00:00:00.000Z'],
  ['2026-03-02', 'Asia/Kathmandu', 1, '2026-03-02T18:15:00.000Z'],
  // The clocks go back during this day, which lasts 25 hours.
  ['2026-04-05', 'Australia/Sydney', 0, '2026-04-04T13:00:00.000Z'],
  ['2026-04-05', 'Australia/Sydney', 1, '2026-04-05T14:00:00.000Z'],
  // This day has no midnight: it begins at one o'clock.
  ['2018-11-04', 'America/Sao_Paulo', 0, '2018-11-04T03:00:00.000Z'],
  ['2026-02-30', 'UTC', 0, '2026-02-30'],
])('%s in %s, %d days later, begins at %s', (date, timeZone, daysLater, start) => {
  expect(startOfDay(date, timeZone, daysLater)).toBe(start);
});

it.each([
  ['2028-02-29', true],
  ['2026-03-01T09:30:00Z', true],
  ['2026-03-01 09:30:00.123456+11:00', true],
  ['2026-02-29', false],
  ['2026-04-31T09:30:00Z', false],
  ['2026-03-01T24:00:00Z', false],
  ['2026-06-30T23:59:60Z', false],
  ['2026-03-01T09:30:00', false],
  ['2026-03-01T09:30Z', false],
  ['2026-03', false],
])('judges whether %s is a time or a date: %s', (text, expected) => {
  expect(isTimeOrDate(text)).toBe(expected);
});

import { startOfDay } from './local-day';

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

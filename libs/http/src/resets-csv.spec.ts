import { resetsAsCsv } from './resets-csv';

it('leaves the last row unended when a later page cannot be read, so that the cut shows', async () => {
  const reset = { occurredAt: '2026-03-01T09:30:00.000Z', proof: {}, eventId: 'e1' };
  const send = jest
    .fn()
    .mockResolvedValueOnce({ items: [reset], next: 'more' })
    .mockImplementation(async () => {
      await new Promise(setImmediate);
      throw new Error('The store is down.');
    });
  let csv = '';
  const stream = (await resetsAsCsv({ send } as any, {})).getStream();
  await new Promise((end) => stream.on('data', (chunk) => (csv += chunk)).on('error', end));
  expect(csv).toMatch(/"eventId"\r\n"2026-03-01",.*"e1"$/);
});

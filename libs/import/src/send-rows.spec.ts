import { Readable } from 'node:stream';
import { type ImportedAccount, type Row, type SendBatch, sendRows } from '.';

const good = (line: number, familyName = 'Ng'): Row => ({
  line,
  account: { accountName: `u${line}`, email: 'u@example.edu', familyName },
});

async function resultsOf(rows: Row[], send: SendBatch) {
  const results = [];
  for await (const result of sendRows(Readable.from(rows), send)) results.push(result);
  return results;
}

describe('sendRows', () => {
  it('gives each row its own answer, in the order of the file', async () => {
    const rows = [{ ...good(1), warning: 'Lost.' }, { line: 2, problem: 'Bad.' }, good(3), good(4)];
    const results = await resultsOf(rows, async () => [
      { outcome: 'imported' },
      { outcome: 'refused', detail: 'No.' },
      { outcome: 'exists' },
    ]);
    expect(results).toEqual([
      { line: 1, accountName: 'u1', outcome: 'imported', detail: 'Lost.' },
      { line: 2, outcome: 'refused', detail: 'Bad.' },
      { line: 3, accountName: 'u3', outcome: 'refused', detail: 'No.' },
      { line: 4, accountName: 'u4', outcome: 'exists' },
    ]);
  });

  it.each([
    ['100 accounts', 'Ng', [100, 100, 50]],
    ['64 KiB', '王'.repeat(250), [79, 79, 79, 13]],
  ])('sends at most %s at once', async (_, familyName, sizes) => {
    const batches: ImportedAccount[][] = [];
    const rows = Array.from({ length: 250 }, (_, n) => good(n + 100, familyName));
    await resultsOf(rows, async (accounts) => {
      batches.push(accounts);
      return accounts.map(() => ({ outcome: 'imported' }));
    });
    expect(batches.map((batch) => batch.length)).toEqual(sizes);
    expect(Buffer.byteLength(JSON.stringify({ accounts: batches[0] }))).toBeLessThan(65_000);
  });
});

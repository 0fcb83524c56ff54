import { Readable } from 'node:stream';
import { type ImportedAccount, type Row, type SendBatch, sendRows } from '.';

const good = (line: number, familyName = 'Ng'): Row => ({
  line,
  account: { accountName: `u${line}`, email: 'u@example.edu', familyName },
});

async function resultsOf(rows: Row[], answer: (accounts: ImportedAccount[]) => Promise<any[]>) {
  const file: any = {
    rowCount: rows.length,
    deletedEntries: 0,
    rows: () => Readable.from(rows),
    closedRows: () => Readable.from([]),
  };
  const send: SendBatch = async ({ accounts }) => ({ items: await answer(accounts) });
  const results = [];
  for await (const result of sendRows(file, send)) results.push(result);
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

  it('gives a name to the first row that the service takes', async () => {
    const named = (line: number, accountName: string, email: string) => ({
      line,
      account: { accountName, email },
    });
    const rows = [
      { line: 1, accountName: 'ada', problem: 'Bad.' },
      named(2, 'ada', 'bad'),
      named(3, 'Ada', 'good'),
      named(4, 'ADA', 'good'),
    ];
    const results = await resultsOf(rows, async (accounts) =>
      accounts.map(({ email }) => ({ outcome: email === 'good' ? 'imported' : 'refused' })),
    );
    expect(results.map(({ outcome }) => outcome)).toEqual([
      'refused',
      'refused',
      'imported',
      'refused',
    ]);
    expect(results[3].detail).toBe('The account is already on line 3.');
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

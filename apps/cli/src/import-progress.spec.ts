import { ImportProgress } from './import-progress';

function play(isTTY: boolean) {
  const written: string[] = [];
  const progress = new ImportProgress({ isTTY, write: (text) => written.push(text) }, 2);
  progress.advance();
  progress.note('Line 2: Bad.');
  progress.advance();
  progress.clear();
  return written.join('');
}

describe('ImportProgress', () => {
  it('keeps the bar below the notes on a terminal, and takes it away at the end', () => {
    const half = `[${'#'.repeat(15)}${'-'.repeat(15)}] 50% 1/2`;
    expect(play(true).split('\r\x1b[K').slice(1)).toEqual([
      `[${'-'.repeat(30)}] 0% 0/2`,
      half,
      'Line 2: Bad.\n',
      half,
      `[${'#'.repeat(30)}] 100% 2/2`,
      '',
    ]);
  });

  it('writes only the notes anywhere else', () => {
    expect(play(false)).toBe('Line 2: Bad.\n');
  });
});

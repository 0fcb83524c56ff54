import { Progress } from './progress';

function play(isTTY: boolean) {
  const written: string[] = [];
  const progress = new Progress({ isTTY, write: (text) => written.push(text) }, 2);
  progress.advance();
  progress.note('Line 2: Bad.');
  progress.advance();
  progress.clear();
  return written.join('');
}

describe('Progress', () => {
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

  it('shows the amount alone where the total is not known', () => {
    const written: string[] = [];
    const terminal = { isTTY: true, write: (text: string) => written.push(text) };
    const progress = new Progress(terminal, undefined, (bytes) => `${Math.floor(bytes / 10)} tens`);
    for (const amount of [4, 4, 4]) progress.advance(amount);
    expect(written).toEqual(['\r\x1b[K0 tens', '\r\x1b[K1 tens']);
  });

  it('writes only the notes anywhere else', () => {
    expect(play(false)).toBe('Line 2: Bad.\n');
  });
});

export interface Terminal {
  isTTY?: boolean;
  write(text: string): unknown;
}

const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

/** A bar on the last line of a terminal. In a pipe or a log, only the notes are written. */
export class ImportProgress {
  private done = 0;
  private shownStep = -1;

  constructor(
    private readonly terminal: Terminal,
    private readonly total: number,
  ) {
    this.draw();
  }

  advance(): void {
    this.done += 1;
    this.draw();
  }

  /** Writes a line above the bar. */
  note(text: string): void {
    this.clear();
    this.terminal.write(`${text}\n`);
    this.draw();
  }

  clear(): void {
    if (this.terminal.isTTY) this.terminal.write(CLEAR_LINE);
    this.shownStep = -1;
  }

  private draw(): void {
    const share = Math.min(1, this.done / this.total);
    const step = Math.floor(share * 1000);
    if (!this.terminal.isTTY || step === this.shownStep) return;
    this.shownStep = step;
    const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    const percent = Math.floor(share * 100);
    this.terminal.write(`${CLEAR_LINE}[${bar}] ${percent}% ${this.done}/${this.total}`);
  }
}

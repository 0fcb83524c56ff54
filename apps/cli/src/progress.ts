interface Terminal {
  isTTY?: boolean;
  write(text: string): unknown;
}

const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

/** A bar on the last line of a terminal. In a pipe or a log, only the notes are written. */
export class Progress {
  private done = 0;
  private shown = '';
  private shownStep = -1;

  constructor(
    private readonly terminal: Terminal,
    /** The total is undefined when it is not known in advance, as for a download. */
    private readonly total: number | undefined,
    private readonly format: (amount: number) => string = String,
  ) {
    this.draw();
  }

  advance(amount = 1): void {
    this.done += amount;
    this.draw();
  }

  /** Writes a line of text above the bar. */
  note(text: string): void {
    this.clear();
    this.terminal.write(`${text}\n`);
    this.draw();
  }

  clear(): void {
    if (this.terminal.isTTY) this.terminal.write(CLEAR_LINE);
    this.shown = '';
  }

  private draw(): void {
    if (!this.terminal.isTTY) return;
    const text = this.text();
    if (text !== this.shown) this.terminal.write(CLEAR_LINE + (this.shown = text));
  }

  private text(): string {
    const { done, total, format } = this;
    if (total === undefined) return format(done);
    const share = Math.min(1, done / total);
    const step = Math.floor(share * 1000);
    if (this.shown && step === this.shownStep) return this.shown;
    this.shownStep = step;
    const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    return `[${bar}] ${Math.floor(share * 100)}% ${format(done)}/${format(total)}`;
  }
}

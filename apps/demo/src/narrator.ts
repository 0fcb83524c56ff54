import { styleText } from 'node:util';
import { aligned, type Cell } from '../../cli/src/output';

const STEP_WIDTH = 52;

/** Writes the demo's text, with emphasis where the terminal shows it. */
export class Narrator {
  constructor(private readonly out: { write(text: string): unknown; hasColors?(): boolean }) {}

  line(text = ''): void {
    this.out.write(`${text}\n`);
  }

  heading(text: string): void {
    this.line(`\n${this.styled('bold', text)}`);
  }

  step(action: string, outcome: string): void {
    this.line(`  ${`${action} `.padEnd(STEP_WIDTH, '.')} ${this.styled('cyan', outcome)}`);
  }

  table(rows: Cell[][]): void {
    for (const text of aligned(rows)) this.line(`  ${text}`);
  }

  private styled(style: 'bold' | 'cyan', text: string): string {
    return this.out.hasColors?.() ? styleText(style, text) : text;
  }
}

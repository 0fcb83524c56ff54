/** Makes callers wait, and lets them all go on together at `release` or after `maxMs`. */
export class Barrier {
  private readonly held: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly maxMs: number) {}

  join(): Promise<void> {
    if (this.held.length === 0) this.timer = setTimeout(() => this.release(), this.maxMs);
    return new Promise((resolve) => this.held.push(resolve));
  }

  release(): void {
    clearTimeout(this.timer);
    for (const resolve of this.held.splice(0)) resolve();
  }
}

export class HashingBusyError extends Error {
  override readonly name = 'HashingBusyError';

  constructor(readonly retryAfterSeconds: number) {
    super(`Too many passwords are waiting to be hashed. Try again in ${retryAfterSeconds} s.`);
  }
}

export interface QueueOptions {
  concurrency: number;
  /** How much work may wait. */
  seconds: number;
  /** Jobs a second that are assumed until more is measured, so that a cold start refuses no burst. */
  leastRate: number;
  now?: () => number;
}

/** The weight of the latest job in the average duration. */
const SMOOTHING = 0.1;

/** Runs a few jobs at once, in order of arrival, and refuses those that would wait too long. */
export class HashingQueue {
  private readonly turns: (() => void)[] = [];
  private readonly drainWatchers: (() => void)[] = [];
  private readonly now: () => number;
  private running = 0;
  private averageMs: number | undefined;

  constructor(private readonly options: QueueOptions) {
    this.now = options.now ?? (() => performance.now());
  }

  get waiting(): number {
    return this.turns.length;
  }

  async run<T>(job: () => Promise<T>): Promise<T> {
    if (this.running < this.options.concurrency) this.running += 1;
    else await this.turn();
    const startedAt = this.now();
    try {
      return await job();
    } finally {
      this.measure(this.now() - startedAt);
      this.handOver();
    }
  }

  async drained(): Promise<void> {
    if (this.running > 0) await new Promise<void>((resolve) => this.drainWatchers.push(resolve));
  }

  private turn(): Promise<void> {
    const { concurrency, seconds, leastRate } = this.options;
    const measuredRate = this.averageMs ? (concurrency * 1000) / this.averageMs : 0;
    const backlogSeconds = this.waiting / Math.max(measuredRate, leastRate);
    if (backlogSeconds >= seconds) {
      throw new HashingBusyError(Math.max(1, Math.round(backlogSeconds)));
    }
    return new Promise((resolve) => this.turns.push(resolve));
  }

  private measure(ms: number): void {
    this.averageMs ??= ms;
    this.averageMs += SMOOTHING * (ms - this.averageMs);
  }

  private handOver(): void {
    const next = this.turns.shift();
    if (next) next();
    else this.running -= 1;
    if (this.running === 0) for (const watcher of this.drainWatchers.splice(0)) watcher();
  }
}

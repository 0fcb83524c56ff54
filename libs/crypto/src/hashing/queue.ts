import { Barrier } from './barrier';
import { FairQueue, type Share } from './fair-queue';

export class HashingBusyError extends Error {
  override readonly name = 'HashingBusyError';

  constructor(readonly retryAfterSeconds: number) {
    super(`Too many passwords are waiting to be hashed. Try again in ${retryAfterSeconds} s.`);
  }
}

export interface QueueOptions {
  concurrency: number;
  /** How much work may wait, for callers with a key and again for those without. */
  seconds: number;
  /** The jobs per second assumed until a higher rate is measured, so a cold start takes a burst. */
  leastRate: number;
  now?: () => number;
}

/** The weight of the latest job in the average duration. */
const SMOOTHING = 0.1;

/** While both queues wait, callers with a key get this many turns for each turn of the others. */
const KEYED_TURNS = 3;
/** The most jobs for one account in each queue. It leaves room for a hundred sign-ins at once. */
const MAX_PER_ACCOUNT = 200;

/** Under load, a finished job waits at most this long for others to finish. */
const MAX_HELD_MS = 20;

interface Turn {
  readonly start: () => void;
  readonly refuse: (error: HashingBusyError) => void;
}

/**
 * Runs a few jobs at once. Callers with an API key have a queue of their own, which no one else can
 * fill. A full queue refuses its heaviest user, who need not be the latest to come.
 */
export class HashingQueue {
  private readonly keyed = new FairQueue<Turn>();
  private readonly unkeyed = new FairQueue<Turn>();
  private readonly drainWatchers: (() => void)[] = [];
  private readonly finished = new Barrier(MAX_HELD_MS);
  private readonly now: () => number;
  private running = 0;
  private keyedInARow = 0;
  private averageMs: number | undefined;

  constructor(private readonly options: QueueOptions) {
    this.now = options.now ?? (() => performance.now());
  }

  get waiting(): number {
    return this.keyed.size + this.unkeyed.size;
  }

  get isBusy(): boolean {
    return this.running > 0;
  }

  async run<T>(share: Share, job: () => Promise<T>): Promise<T> {
    if (this.running < this.options.concurrency) this.running += 1;
    else await this.turn(share);
    const startedAt = this.now();
    try {
      return await job();
    } finally {
      this.measure(this.now() - startedAt);
      const wasLine = this.waiting > 0;
      this.handOver();
      // Each hash evicts the CPU cache, so callers that resume together run about twice as fast.
      if (wasLine) await this.finished.join();
      else this.finished.release();
    }
  }

  async drained(): Promise<void> {
    if (this.running > 0) await new Promise<void>((resolve) => this.drainWatchers.push(resolve));
  }

  private turn(share: Share): Promise<void> {
    const { concurrency, seconds, leastRate } = this.options;
    const measuredRate = this.averageMs ? (concurrency * 1000) / this.averageMs : 0;
    const line = share.keyed ? this.keyed : this.unkeyed;
    const backlogSeconds = line.size / Math.max(measuredRate, leastRate);
    const busy = (): HashingBusyError =>
      new HashingBusyError(Math.max(1, Math.round(backlogSeconds)));
    if (line.sizeFor(share.account) >= MAX_PER_ACCOUNT) throw busy();
    if (backlogSeconds >= seconds) {
      const displaced = line.displaceFor(share);
      if (!displaced) throw busy();
      displaced.refuse(busy());
    }
    return new Promise((start, refuse) => {
      line.add(share, { start, refuse });
    });
  }

  private measure(ms: number): void {
    this.averageMs ??= ms;
    this.averageMs += SMOOTHING * (ms - this.averageMs);
  }

  private handOver(): void {
    const isKeyedNext =
      this.keyed.size > 0 && (this.unkeyed.size === 0 || this.keyedInARow < KEYED_TURNS);
    this.keyedInARow = isKeyedNext ? this.keyedInARow + 1 : 0;
    const next = (isKeyedNext ? this.keyed : this.unkeyed).next();
    if (next) next.start();
    else this.running -= 1;
    if (this.running === 0) for (const watcher of this.drainWatchers.splice(0)) watcher();
  }
}

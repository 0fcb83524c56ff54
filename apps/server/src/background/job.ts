import { KeyedMutex } from '@passledger/ledger';
import type { Logger } from 'pino';

/** Work that is repeated in the background: at an interval, and whenever it is woken. */
export class Job {
  private readonly stopping = new AbortController();
  private readonly turns = new KeyedMutex();
  private timer: NodeJS.Timeout | undefined;
  private queued: Promise<void> | undefined;

  /** `work` may resolve to a shorter wait, in milliseconds, before its next run. */
  constructor(
    private readonly title: string,
    private readonly everyMs: number,
    private readonly logger: Logger,
    private readonly work: (signal: AbortSignal) => Promise<unknown>,
  ) {}

  /** Resolves once a run that began after this call has ended. Never rejects. */
  wake(): Promise<void> {
    return (this.queued ??= this.turns.take('', () => {
      this.queued = undefined;
      return this.run();
    }));
  }

  wakeIn(milliseconds: number): void {
    clearTimeout(this.timer);
    if (this.stopping.signal.aborted) return;
    this.timer = setTimeout(() => void this.wake(), milliseconds);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    clearTimeout(this.timer);
    await this.wake();
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    if (signal.aborted) return;
    try {
      const wait = await this.work(signal);
      this.wakeIn(typeof wait === 'number' ? wait : this.everyMs);
    } catch (err) {
      this.logger.warn({ err, job: this.title }, 'A background job failed, and will run again');
      this.wakeIn(Math.min(this.everyMs, 5000));
    }
  }
}

import type { Logger } from 'pino';
import { KeyedMutex } from '../keyed-mutex';
import type { Consumer } from './consumer';
import { throttle } from './throttle';

const RETRY_MS = 5000;

/** Runs one consumer, never twice at once. Wakes that come during a run lead to one more run. */
export class Job {
  private readonly stopping = new AbortController();
  private readonly mutex = new KeyedMutex();
  private timer: NodeJS.Timeout | undefined;
  private queued: Promise<void> | undefined;

  constructor(
    readonly consumer: Consumer,
    private readonly logger: Logger,
  ) {}

  start(): void {
    this.wakeIn(this.consumer.firstAfterMs ?? 0);
  }

  /** Resolves once a run that began after this call has ended. Never rejects. */
  wake(): Promise<void> {
    return (this.queued ??= this.mutex.take('', () => {
      this.queued = undefined;
      return this.run();
    }));
  }

  wakeIn(milliseconds: number): void {
    clearTimeout(this.timer);
    if (this.stopping.signal.aborted) return;
    this.timer = setTimeout(() => void this.wake(), milliseconds);
  }

  /** Resolves once the run that is under way, if any, has ended. */
  async stop(): Promise<void> {
    this.stopping.abort();
    clearTimeout(this.timer);
    await this.wake();
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    const { name, everyMs } = this.consumer;
    try {
      signal.throwIfAborted();
      const wait = await this.consumer.run({ signal, pause: throttle(signal) });
      this.wakeIn(typeof wait === 'number' ? wait : everyMs);
    } catch (err) {
      if (signal.aborted) return;
      this.logger.warn({ err, job: name }, 'A background job failed, and will run again');
      this.wakeIn(Math.min(everyMs, RETRY_MS));
    }
  }
}

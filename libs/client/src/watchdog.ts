import { ConnectionError, TimeoutError } from './errors';

/** Ends one attempt when its caller aborts, or when the service keeps it waiting too long. */
export class Watchdog {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private readonly forward = (): void => this.controller.abort(this.caller?.reason);

  constructor(
    private readonly origin: string,
    private readonly timeoutMs: number,
    private readonly caller?: AbortSignal,
  ) {
    caller?.throwIfAborted();
    caller?.addEventListener('abort', this.forward);
  }

  /** Only waiting is timed, so a slow reader of a download is not cut off. */
  async wait<T>(network: Promise<T>): Promise<T> {
    const timer = setTimeout(() => {
      const text = `The service at ${this.origin} did not answer within ${this.timeoutMs} ms.`;
      this.controller.abort(new TimeoutError(text));
    }, this.timeoutMs);
    try {
      return await network;
    } catch (cause) {
      this.signal.throwIfAborted();
      const code = (cause as { cause?: { code?: string } }).cause?.code;
      const text = `The connection to ${this.origin} failed${code ? ` (${code})` : ''}.`;
      throw new ConnectionError(text, { cause });
    } finally {
      clearTimeout(timer);
    }
  }

  /** Also drops whatever of the answer is unread. */
  release(): void {
    this.caller?.removeEventListener('abort', this.forward);
    this.controller.abort();
  }
}

import type { PassledgerClient, Signal, SignalType } from '@passledger/client';
import type { Narrator } from './narrator';

const TYPES: readonly SignalType[] = ['account.locked', 'password.reset', 'password.expired'];

/** A backend that follows the feed of signals, and prints those that it cares about. */
export class Listener {
  private readonly feed: AsyncIterator<Signal>;

  constructor(
    subscriber: PassledgerClient,
    private readonly tell: Narrator,
    signal?: AbortSignal,
  ) {
    const signals = subscriber.followSignals({ type: TYPES, from: 'start', signal });
    this.feed = signals[Symbol.asyncIterator]();
  }

  /** Waits for the next signal, so that it is printed beside the step that caused it. */
  async hear(): Promise<void> {
    const next = await this.feed.next();
    if (next.done) throw new Error('The feed of signals ended.');
    this.tell.step('A signal reaches the learning platform', next.value.type);
  }

  async stop(): Promise<void> {
    await this.feed.return?.();
  }
}

import type { LogEvent, SignalType } from './types';

export interface Limits {
  /** How long one attempt waits for the answer, or for more of a download. Default 30,000. */
  timeoutMs?: number;
  /** Attempts after the first. Default 3. */
  retries?: number;
}

export interface ClientOptions extends Limits {
  /** Where the service is, with the path of a reverse proxy if there is one. */
  url: string;
  /** An API key or a portal token. Routes that anyone may call need none. */
  key?: string;
  fetch?: typeof fetch;
}

export interface CallOptions extends Limits {
  signal?: AbortSignal;
}

export interface CommandOptions extends CallOptions {
  /** Your own, to make a repeat safe across a restart of your program. Default: a random one. */
  idempotencyKey?: string;
}

export interface FeedOptions extends CallOptions {
  /** The `cursor` of the last item that you handled. */
  after?: string;
  /** Where to begin without `after`. By default, now. */
  from?: 'now' | 'start';
  /** Called in place of an event that the service did not write. */
  onForged?: (place: Pick<LogEvent, 'stream' | 'revision' | 'position'>) => void;
}

export interface SignalFeedOptions extends Omit<FeedOptions, 'onForged'> {
  /** Only these types. By default, all. */
  type?: readonly SignalType[];
}

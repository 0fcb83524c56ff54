import type { RouteSpec } from '@passledger/http';

export type ApiSpec = RouteSpec & RouteOptions;

export interface RouteOptions {
  /** Set when a repeat is harmless, or when the answer must never be stored. */
  readonly ignoresIdempotencyKey?: boolean;
  /** Chooses which replies are replayed to a repeat. After any other, the repeat runs afresh. */
  readonly keepsReply?: (reply: never) => boolean;
  /** Set when the route uses up a link. The link's `token` then owns the idempotency key. */
  readonly spendsLink?: boolean;
  /** While the store is away, a caller whose last request was admitted is admitted again. */
  readonly outlastsStore?: boolean;
}

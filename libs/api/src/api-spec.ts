import type { RouteSpec } from '@passledger/http';

export type ApiSpec = RouteSpec & RouteOptions;

export interface RouteOptions {
  /** It changes nothing that a repeat could double, or its answer must never be stored. */
  readonly ignoresIdempotencyKey?: boolean;
  /** Which replies a repeat gets again, if not all. After any other, it is carried out afresh. */
  readonly keepsReply?: (reply: never) => boolean;
  /** It spends the `token` in its body, which stands in for a caller to own an idempotency key. */
  readonly spendsLink?: boolean;
  /** While the store is away, a caller whose last request was admitted is admitted again. */
  readonly outlastsStore?: boolean;
}

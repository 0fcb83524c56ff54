import type { Instant } from './accounts';
import type { Violation } from './passwords';

/** A later service may add codes. */
export type ProblemCode =
  | 'invalid-request'
  | 'invalid-credentials'
  | 'locked'
  | 'forbidden'
  | 'proof-rejected'
  | 'suspended'
  | 'not-found'
  | 'request-timeout'
  | 'already-exists'
  | 'already-chosen'
  | 'already-collected'
  | 'chosen-passwords-only'
  | 'minimum-age'
  | 'steps-pending'
  | 'closed'
  | 'request-in-progress'
  | 'link-gone'
  | 'body-too-large'
  | 'unsupported-media-type'
  | 'password-refused'
  | 'invalid-requirement'
  | 'idempotency-key-reused'
  | 'rate-limited'
  | 'internal-error'
  | 'integrity-failure'
  | 'overloaded'
  | 'store-unavailable';

/** RFC 9457. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  code: ProblemCode;
  detail: string;
  /** The field of the request that is at fault. */
  field?: string;
  /** With `minimum-age`. */
  changeAllowedAt?: Instant;
  /** With `steps-pending`. */
  pending?: string[];
  /** With `password-refused`. */
  violations?: Violation[];
  retryAfterSeconds?: number;
}

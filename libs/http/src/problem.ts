import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { refusalOf } from '@passledger/bus';
import type { Refusal, RefusalCode } from '@passledger/domain';

const STATUS = {
  'invalid-request': 400,
  'invalid-credentials': 401,
  locked: 401,
  'second-factor-required': 401,
  forbidden: 403,
  'proof-rejected': 403,
  suspended: 403,
  'not-found': 404,
  'request-timeout': 408,
  'already-exists': 409,
  'already-chosen': 409,
  'already-collected': 409,
  'chosen-passwords-only': 409,
  'minimum-age': 409,
  'steps-pending': 409,
  closed: 409,
  'request-in-progress': 409,
  'link-gone': 410,
  'body-too-large': 413,
  'unsupported-media-type': 415,
  'password-refused': 422,
  'invalid-requirement': 422,
  'idempotency-key-reused': 422,
  'rate-limited': 429,
  'headers-too-large': 431,
  'internal-error': 500,
  'integrity-failure': 500,
  overloaded: 503,
  'store-unavailable': 503,
} as const satisfies Record<RefusalCode, number> & Record<string, number>;

export type ProblemCode = keyof typeof STATUS;
export const PROBLEM_CODES = Object.keys(STATUS) as ProblemCode[];

export interface ProblemDetails extends Omit<Refusal, 'code'> {
  readonly code: ProblemCode;
}

/** An answer in the form of RFC 9457. */
export class Problem extends Error {
  readonly status: number;

  constructor(readonly details: ProblemDetails) {
    super(details.detail);
    this.status = STATUS[details.code];
  }

  toJSON(): object {
    const { status } = this;
    return { type: 'about:blank', title: STATUS_CODES[status], status, ...this.details };
  }
}

export function invalid(detail: string, field?: string): Problem {
  return new Problem({ code: 'invalid-request', detail, field });
}

const FRAMEWORK_PROBLEMS: readonly ProblemDetails[] = [
  { code: 'not-found', detail: 'There is no such route.' },
  { code: 'request-timeout', detail: 'The request took too long to arrive.' },
  { code: 'body-too-large', detail: 'A body may be at most 64 KiB.' },
  { code: 'unsupported-media-type', detail: 'Send application/json.' },
];

/** Turns any error into a problem. A library's message is never passed on to the caller. */
export function problemOf(error: unknown): Problem {
  if (error instanceof Problem) return error;
  const refusal = refusalOf(error);
  if (refusal) return new Problem(refusal);

  const status =
    error instanceof HttpException
      ? error.getStatus()
      : (error as { statusCode?: number } | null)?.statusCode;
  const known = FRAMEWORK_PROBLEMS.find(({ code }) => STATUS[code] === status);
  if (known) return new Problem(known);
  return status !== undefined && status < 500
    ? invalid('The address or headers of the request are malformed.')
    : new Problem({ code: 'internal-error', detail: 'The service failed. Its log has the cause.' });
}

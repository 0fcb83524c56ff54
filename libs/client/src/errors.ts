import type { Problem, ProblemCode, Violation } from './types';

/** Every failure is one of these, except a bad argument (a `TypeError`) and your own abort. */
export class PassledgerError extends Error {
  override name = 'PassledgerError';
  /** The call's key, if it had one. Send it again to learn the outcome without acting twice. */
  idempotencyKey?: string;
}

/** The service answered with a problem document. */
export class ProblemError extends PassledgerError {
  override name = 'ProblemError';
  readonly code: ProblemCode;
  readonly status: number;
  /** Empty unless the code is `password-refused`. */
  readonly violations: Violation[];

  constructor(readonly problem: Problem) {
    super(problem.detail);
    this.code = problem.code;
    this.status = problem.status;
    this.violations = problem.violations ?? [];
  }
}

/** No whole answer came, so a command may or may not have taken effect. */
export class ConnectionError extends PassledgerError {
  override name = 'ConnectionError';
}

export class TimeoutError extends ConnectionError {
  override name = 'TimeoutError';
}

/** Something else answered, such as a proxy with its own error page or a redirect. */
export class UnexpectedAnswerError extends PassledgerError {
  override name = 'UnexpectedAnswerError';

  constructor(readonly status: number) {
    super(`The answer (HTTP ${status}) is not one that Passledger gives.`);
  }
}

/** The command took effect, but this was a repeat, and only the first answer held the secret. */
export class AlreadyShownError extends PassledgerError {
  override name = 'AlreadyShownError';

  constructor(
    field: string,
    /** The rest of the answer, such as the id of the client to revoke. */
    readonly answer: Record<string, unknown>,
  ) {
    super(`This was done by an earlier request, and only its answer held the ${field}.`);
  }
}

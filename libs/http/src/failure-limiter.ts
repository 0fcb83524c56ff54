import type { AddressLimiter, EndAttempt } from '@passledger/bus';
import type { FastifyRequest } from 'fastify';

/** Counts each 4xx answer to a request without a key as a failure of the caller's address. */
export class FailureLimiter {
  private readonly attempts = new WeakMap<FastifyRequest, EndAttempt>();

  constructor(private readonly addresses: AddressLimiter) {}

  /** Resolves when the request may go ahead, and rejects if its address is over the limit. */
  async watch(request: FastifyRequest): Promise<void> {
    if (this.attempts.has(request)) return;
    this.attempts.set(request, await this.addresses.begin(request.ip));
  }

  answered(request: FastifyRequest, status: number): void {
    this.attempts.get(request)?.(status >= 400 && status < 500);
  }

  /** Counts a watched request as a failure, whatever its answer will be. */
  count(request: FastifyRequest): void {
    this.attempts.get(request)?.(true);
  }
}

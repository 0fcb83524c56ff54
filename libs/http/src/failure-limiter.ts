import { MINUTE } from '@passledger/domain';
import { Clock } from '@passledger/ledger';
import type { FastifyRequest } from 'fastify';
import { networkOf } from './addresses';
import { Problem } from './problem';

const MAX_ADDRESSES = 100_000;

/** Limits the failures of each address on routes that need no key. Successes are free. */
export class FailureLimiter {
  /** Each address's minute starts with its first failure, so the oldest is always first. */
  private readonly windows = new Map<string, { failures: number; endsAt: number }>();
  private readonly watched = new WeakSet<FastifyRequest>();

  constructor(
    private readonly perMinute: number,
    private readonly clock: Clock,
  ) {}

  /** Throws if the caller is over the limit. Otherwise a 4xx answer will count. */
  watch(request: FastifyRequest): void {
    const window = this.windows.get(networkOf(request.ip));
    const left = (window?.endsAt ?? 0) - Date.parse(this.clock.now());
    if (window && left > 0 && left <= MINUTE && window.failures >= this.perMinute) {
      const detail = 'Too many failed requests from your address.';
      throw new Problem({
        code: 'rate-limited',
        detail,
        retryAfterSeconds: Math.ceil(left / 1000),
      });
    }
    this.watched.add(request);
  }

  answered(request: FastifyRequest, status: number): void {
    if (status >= 400 && status < 500 && this.watched.has(request)) this.count(request);
  }

  count(request: FastifyRequest): void {
    const now = Date.parse(this.clock.now());
    for (const [network, { endsAt }] of this.windows) {
      if (endsAt > now && endsAt - now <= MINUTE && this.windows.size < MAX_ADDRESSES) break;
      this.windows.delete(network);
    }
    const network = networkOf(request.ip);
    const window = this.windows.get(network) ?? { failures: 0, endsAt: now + MINUTE };
    window.failures += 1;
    this.windows.set(network, window);
  }
}

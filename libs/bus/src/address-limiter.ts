import { MINUTE, type Refusal } from '@passledger/domain';
import { Refused, type Clock } from '@passledger/ledger';
import { networkOf } from './addresses';

const MAX_ADDRESSES = 100_000;
/** These limit how many of one address's attempts may run at once, and how many may wait. */
const MAX_UNDER_WAY = 32;
const MAX_WAITING = 500;

/** Must be called however the attempt ends. Only the first call counts. */
export type EndAttempt = (failed: boolean) => void;

interface Attempts {
  underWay: number;
  readonly waiting: { resolve: (end: EndAttempt) => void; reject: (error: Refused) => void }[];
}

/**
 * Limits the failures of each address among callers without a key, at every door. An attempt under
 * way counts as a failure until it has succeeded, so a burst cannot pass the limit. Those beyond it
 * wait for the outcomes and are not refused, so successes are free.
 */
export class AddressLimiter {
  /** Each address's minute starts with its first failure, so the oldest is always first. */
  private readonly windows = new Map<string, { failures: number; endsAt: number }>();
  private readonly attempts = new Map<string, Attempts>();

  constructor(
    private readonly perMinute: number,
    private readonly clock: Clock,
  ) {}

  /** Resolves when the attempt may start. Rejects with `rate-limited` or `overloaded`. */
  begin(address: string): Promise<EndAttempt> {
    const network = networkOf(address);
    const attempts = this.attempts.get(network) ?? { underWay: 0, waiting: [] };
    if (attempts.waiting.length >= MAX_WAITING) {
      const detail = 'Too many requests from your address are waiting.';
      return Promise.reject(new Refused({ code: 'overloaded', detail, retryAfterSeconds: 3 }));
    }
    this.attempts.set(network, attempts);
    return new Promise((resolve, reject) => {
      attempts.waiting.push({ resolve, reject });
      this.advance(network, attempts);
    });
  }

  private advance(network: string, attempts: Attempts): void {
    const now = Date.parse(this.clock.now());
    const window = this.windows.get(network);
    const failures = window && isRunning(window.endsAt, now) ? window.failures : 0;
    if (window && failures >= this.perMinute) {
      const refusal = rateLimited(window.endsAt - now);
      for (const { reject } of attempts.waiting.splice(0)) reject(new Refused(refusal));
    }
    const room = Math.min(MAX_UNDER_WAY, this.perMinute - failures) - attempts.underWay;
    for (const { resolve } of attempts.waiting.splice(0, room)) {
      resolve(this.start(network, attempts));
    }
    if (attempts.underWay === 0) this.attempts.delete(network);
  }

  private start(network: string, attempts: Attempts): EndAttempt {
    let ended = false;
    attempts.underWay += 1;
    return (failed) => {
      if (ended) return;
      ended = true;
      attempts.underWay -= 1;
      if (failed) this.count(network);
      this.advance(network, attempts);
    };
  }

  private count(network: string): void {
    const now = Date.parse(this.clock.now());
    for (const [oldest, { endsAt }] of this.windows) {
      if (isRunning(endsAt, now) && this.windows.size < MAX_ADDRESSES) break;
      this.windows.delete(oldest);
    }
    const window = this.windows.get(network) ?? { failures: 0, endsAt: now + MINUTE };
    window.failures += 1;
    this.windows.set(network, window);
  }
}

/** A clock that was set back does not lengthen the minute. */
function isRunning(endsAt: number, now: number): boolean {
  return endsAt > now && endsAt - now <= MINUTE;
}

function rateLimited(msLeft: number): Refusal {
  const detail = 'Too many failed requests from your address.';
  return { code: 'rate-limited', detail, retryAfterSeconds: Math.ceil(msLeft / 1000) };
}

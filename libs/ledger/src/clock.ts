import type { Instant } from '@passledger/domain';

/** Tests and the demo pass their own. The running service has no way to move it. */
export class Clock {
  now(): Instant {
    return new Date().toISOString();
  }
}

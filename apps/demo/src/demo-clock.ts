import type { Instant } from '@passledger/domain';
import { Clock } from '@passledger/ledger';

/** Only code in this process can move it: the service has no route or setting that does. */
export class DemoClock extends Clock {
  /** The time is undefined once the clock has switched to real time. */
  constructor(private time: number | undefined) {
    super();
  }

  override now(): Instant {
    return this.time === undefined ? super.now() : new Date(this.time).toISOString();
  }

  set(time: number): void {
    this.time = time;
  }

  keepRealTime(): void {
    this.time = undefined;
  }
}

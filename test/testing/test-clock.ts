import { Clock } from '@passledger/ledger';

/** Stands still until it is moved. */
export class TestClock extends Clock {
  private time = Date.parse('2026-03-02T09:00:00Z');

  override now() {
    return new Date(this.time).toISOString();
  }

  advance(milliseconds: number) {
    this.time += milliseconds;
  }

  set(instant: string) {
    this.time = Date.parse(instant);
  }
}

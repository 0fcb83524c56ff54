import { DAY } from '@passledger/domain';
import type { Stage } from './stage';

type Act = () => Promise<unknown>;

/** Collects actions for times in the past, and then plays them in order of time. */
export class Schedule {
  private readonly acts: { time: number; act: Act }[] = [];

  constructor(private readonly present: number) {}

  timeOf(daysAgo: number): number {
    return Math.round(this.present - daysAgo * DAY);
  }

  at(daysAgo: number, act: Act): void {
    this.acts.push({ time: this.timeOf(daysAgo), act });
  }

  async play(stage: Stage): Promise<void> {
    for (const { time, act } of this.acts.toSorted((one, other) => one.time - other.time)) {
      await stage.goTo(time);
      await act();
    }
  }
}

/** Returns a number in the range that looks random, but is the same in every run. */
export function scattered(nth: number, from: number, to: number): number {
  return from + (to - from) * (Math.abs(Math.sin(nth + 1) * 10_000) % 1);
}

import { DAY } from '@passledger/domain';
import type { Stage } from './stage';

type Act = () => Promise<unknown>;

/** Acts at times in the past, given in any order and played in the order of time. */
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

/** Uneven to the eye but the same in every run: the nth of a series of numbers in a range. */
export function scattered(nth: number, from: number, to: number): number {
  return from + (to - from) * (Math.abs(Math.sin(nth + 1) * 10_000) % 1);
}

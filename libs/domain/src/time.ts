import type { Instant } from './envelope';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function after(start: Instant, milliseconds: number): Instant {
  return new Date(Date.parse(start) + milliseconds).toISOString();
}

export function later(a: Instant, b: Instant): Instant {
  return a > b ? a : b;
}

/** A deadline has passed from its very instant on. Null means that there is none. */
export function passed(deadline: Instant | null, now: Instant): boolean {
  return deadline !== null && now >= deadline;
}

/** The earliest of several deadlines, or null if there is none. */
export function earliest(...deadlines: readonly (Instant | null | undefined)[]): Instant | null {
  return deadlines.filter((each) => typeof each === 'string').sort()[0] ?? null;
}

import { HOUR } from '@passledger/domain';
import { moment, span } from '../words';
import type { EventRef } from './audit-event';
import type { ReplayState } from './state';
import { blame, breach, KEPT, note, type BlamedFinding, type Finding } from './statement';

/** How long the service's background work may take before its absence is a breach. */
export const MAX_DELAY = 24 * HOUR;

/** Late work is only noted, because the procedure sets no deadline and the service can be down. */
export function done(what: string, event: EventRef, dueAt: number, at: number): Finding {
  return at - dueAt <= MAX_DELAY
    ? KEPT
    : blame(event, note(`${what} came ${span(at - dueAt)} late.`));
}

export function undone(what: string, event: EventRef, dueAt: number, end: number): BlamedFinding {
  return end - dueAt <= MAX_DELAY
    ? blame(event, note(`${what} was still waiting when the log was exported.`))
    : blame(event, breach(`${what} had not come ${span(end - dueAt)} after it was due.`));
}

/** Whether the log shows two runs of the timer in this period, with time left to finish. */
function wasRunning({ timerRuns }: ReplayState, from: number, until: number): boolean {
  const second = timerRuns[timerRuns.findLastIndex((at) => at <= from) + 2] ?? Infinity;
  return second <= until - MAX_DELAY;
}

/** The timer does this work before any other, so a delay is a breach if the timer was running. */
export function doneUrgently(
  what: string,
  event: EventRef,
  dueAt: number,
  at: number,
  state: ReplayState,
): Finding {
  if (!wasRunning(state, dueAt, at)) return done(what, event, dueAt, at);
  const detail = `${what} came ${span(at - dueAt)} late, though the service was running.`;
  return blame(event, breach(detail));
}

/** Judges skipped work that gave no one access. It is a breach only if the service was running. */
export function neglected(
  what: string,
  event: EventRef,
  dueAt: number,
  until: number,
  state: ReplayState,
): BlamedFinding {
  const missing = `${what} was due at ${moment(dueAt)} and did not come`;
  return wasRunning(state, dueAt, until)
    ? blame(event, breach(`${missing}, though the service was running.`))
    : blame(event, note(`${missing}. The service may have been stopped.`));
}

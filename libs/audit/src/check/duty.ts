import { HOUR } from '@passledger/domain';
import { moment, span } from '../words';
import type { Past } from './past';
import type { EventRef } from './seen';
import { blame, breach, KEPT, note, type Blamed, type Finding } from './statement';

/** How long the service's background work may take before its absence is a breach. */
export const PATIENCE = 24 * HOUR;

/** The procedure sets no deadline for such work, and a service can be down: lateness is only noted. */
export function done(what: string, event: EventRef, dueAt: number, at: number): Finding {
  return at - dueAt <= PATIENCE
    ? KEPT
    : blame(event, note(`${what} came ${span(at - dueAt)} late.`));
}

export function undone(what: string, event: EventRef, dueAt: number, end: number): Blamed {
  return end - dueAt <= PATIENCE
    ? blame(event, note(`${what} was still waiting when the log was exported.`))
    : blame(event, breach(`${what} had not come ${span(end - dueAt)} after it was due.`));
}

/** Whether the log shows that the service's timer ran meanwhile, twice and with time to finish. */
function wasRunning({ rounds }: Past, from: number, until: number): boolean {
  const second = rounds[rounds.findLastIndex((at) => at <= from) + 2] ?? Infinity;
  return second <= until - PATIENCE;
}

/** As `done`, for work that the timer does first: it cannot have run and left that undone. */
export function doneFirst(
  what: string,
  event: EventRef,
  dueAt: number,
  at: number,
  past: Past,
): Finding {
  if (!wasRunning(past, dueAt, at)) return done(what, event, dueAt, at);
  const detail = `${what} came ${span(at - dueAt)} late, though the service was running.`;
  return blame(event, breach(detail));
}

/** For work that lapses by itself, and whose absence opens nothing. Downtime excuses it. */
export function neglected(
  what: string,
  event: EventRef,
  dueAt: number,
  until: number,
  past: Past,
): Blamed {
  const missing = `${what} was due at ${moment(dueAt)} and did not come`;
  return wasRunning(past, dueAt, until)
    ? blame(event, breach(`${missing}, though the service was running.`))
    : blame(event, note(`${missing}. The service may have been stopped.`));
}

import { HOUR } from '@passledger/domain';
import { moment, span } from '../words';
import type { Past } from './past';
import type { EventRef } from './seen';
import { KEPT, type Finding } from './statement';

/** How long the service's background work may take before its absence is a breach. */
export const PATIENCE = 24 * HOUR;

/** The procedure sets no deadline for such work, and a service can be down: lateness is only noted. */
export function done(what: string, event: EventRef, dueAt: number, at: number): Finding {
  return at - dueAt <= PATIENCE
    ? KEPT
    : { outcome: 'note', event, detail: `${what} came ${span(at - dueAt)} late.` };
}

export function undone(
  what: string,
  event: EventRef,
  dueAt: number,
  end: number,
): Finding & { event: EventRef } {
  return end - dueAt <= PATIENCE
    ? { outcome: 'note', event, detail: `${what} was still waiting when the log was exported.` }
    : {
        outcome: 'breach',
        event,
        detail: `${what} had not come ${span(end - dueAt)} after it was due.`,
      };
}

/**
 * For work that lapses by itself, and whose absence opens nothing. It is a breach only where the
 * log shows that the service's timer ran meanwhile, more than once and with time to finish.
 */
export function neglected(
  what: string,
  event: EventRef,
  dueAt: number,
  until: number,
  { rounds }: Past,
): Finding & { event: EventRef } {
  const second = rounds[rounds.findLastIndex((at) => at <= dueAt) + 2] ?? Infinity;
  const missing = `${what} was due at ${moment(dueAt)} and did not come`;
  return second <= until - PATIENCE
    ? { outcome: 'breach', event, detail: `${missing}, though the service was running.` }
    : { outcome: 'note', event, detail: `${missing}. The service may have been stopped.` };
}

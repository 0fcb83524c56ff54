import { HOUR } from '@passledger/domain';
import { span } from '../words';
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

import { refOf, type AuditEvent } from '../audit-event';
import type { ClauseId } from '../clauses';
import { PROCEDURE } from '../departures';
import { addRemark, type Remarks } from '../remarks';
import type { ReplayState } from '../state';
import { lookUp } from '../statement';
import { ALLOWED } from './allowed';
import { EXEMPTIONS, type Exemption } from './exemptions';

/** Events of one kind that are no breach, although the clause as written would have refused them. */
export interface LenientEvents extends Remarks {
  /** The policy's field that was weaker, or the name of the exemption. */
  readonly id: string;
  readonly clause: ClauseId;
  readonly title: string;
}

/** Collects the events that each kind of leniency let through. */
export class Collector {
  private readonly kinds;

  constructor(
    kinds: readonly Exemption[],
    private readonly limit: number,
  ) {
    this.kinds = kinds.map(({ on, ...heading }) => {
      const events: LenientEvents = { ...heading, count: 0, listed: [] };
      return { on, events };
    });
  }

  look(event: AuditEvent, state: ReplayState): void {
    for (const { on, events } of this.kinds) {
      const detail = lookUp(on, event, state);
      if (detail) addRemark(events, { event: refOf(event), detail }, this.limit);
    }
  }

  /** Leaves out the kinds that never occurred. */
  found(): LenientEvents[] {
    return this.kinds.map(({ events }) => events).filter(({ count }) => count > 0);
  }
}

export function collectAllowed(limit: number): Collector {
  const kinds = PROCEDURE.map(({ clause, field, bound, procedure }) => ({
    id: field,
    clause,
    title: `Allowed because ${field} was not ${bound} ${procedure}`,
    on: ALLOWED[field],
  }));
  return new Collector(kinds, limit);
}

export function collectExemptions(limit: number): Collector {
  return new Collector(EXEMPTIONS, limit);
}

import type { ScratchMap } from '../scratch';
import { actorKey, refOf, type EventRef } from './audit-event';
import type { ReplayState } from './state';
import {
  blame,
  breach,
  lookUp,
  must,
  onTypesOf,
  type BlamedFinding,
  type ByType,
  type Heading,
  type Judge,
  type Statement,
} from './statement';

/** An act is matched to its cause by a unique description, such as "a lock for every source". */
interface Definition extends Heading {
  readonly causes: ByType<readonly string[] | false>;
  readonly acts: ByType<string | false>;
}

interface Owed {
  readonly cause: EventRef;
  readonly by: string;
  readonly acts: readonly string[];
}

function neverCame({ cause, acts }: Owed): BlamedFinding {
  return blame(cause, breach(`It called for ${acts.join(' and ')}, which did not follow at once.`));
}

/**
 * Builds a statement that the acts which an event calls for are recorded in the same append, and
 * never without that cause. No event type may be among both the `causes` and the `acts`.
 */
export function atOnce({ causes, acts, ...heading }: Definition): Statement {
  const owedIn = (state: ReplayState): ScratchMap<Owed> => state.scratch.map(heading.id);

  const onCause: Judge = (event, state) => {
    const called = lookUp(causes, event, state);
    if (!called || called.length === 0) return undefined;
    const earlier = owedIn(state).get(event.stream);
    owedIn(state).set(event.stream, { cause: refOf(event), by: actorKey(event), acts: called });
    return earlier && neverCame(earlier);
  };
  const onAct: Judge = (event, state) => {
    const act = lookUp(acts, event, state);
    if (!act) return undefined;
    const owed = owedIn(state).get(event.stream);
    if (owed?.cause.occurredAt !== event.occurredAt || !owed.acts.includes(act))
      return breach(`Nothing called for ${act}.`);
    const rest = owed.acts.filter((each) => each !== act);
    owedIn(state).set(event.stream, rest.length > 0 ? { ...owed, acts: rest } : undefined);
    return must(owed.by === actorKey(event), `Someone else's act had called for ${act}.`);
  };

  return {
    ...heading,
    on: { ...onTypesOf([causes], onCause), ...onTypesOf([acts], onAct) },
    *atEnd(state) {
      for (const owed of owedIn(state).values()) yield neverCame(owed);
    },
  };
}

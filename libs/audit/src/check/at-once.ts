import type { ScratchMap } from '../scratch';
import type { Past } from './past';
import { refOf, whoIs, type EventRef } from './seen';
import {
  blame,
  breach,
  lookUp,
  must,
  onTypesOf,
  type Blamed,
  type ByType,
  type Heading,
  type Judge,
  type Statement,
} from './statement';

/** Each act is named in words that tell it from any other, such as "a lock for every source". */
interface Acts {
  readonly causes: ByType<readonly string[] | false>;
  readonly acts: ByType<string | false>;
}

interface Owed {
  readonly cause: EventRef;
  readonly by: string;
  readonly acts: readonly string[];
}

function neverCame({ cause, acts }: Owed): Blamed {
  return blame(cause, breach(`It called for ${acts.join(' and ')}, which did not follow at once.`));
}

/**
 * A statement that what an event calls for is recorded in the same append, and that nothing else
 * brings it about. No type may be among both the `causes` and the `acts`.
 */
export function atOnce(heading: Heading, { causes, acts }: Acts): Statement {
  const owedIn = (past: Past): ScratchMap<Owed> => past.scratch.map(heading.id);

  const onCause: Judge = (event, past) => {
    const called = lookUp(causes, event, past);
    if (!called || called.length === 0) return undefined;
    const earlier = owedIn(past).get(event.stream);
    owedIn(past).set(event.stream, { cause: refOf(event), by: whoIs(event), acts: called });
    return earlier && neverCame(earlier);
  };
  const onAct: Judge = (event, past) => {
    const act = lookUp(acts, event, past);
    if (!act) return undefined;
    const owed = owedIn(past).get(event.stream);
    if (owed?.cause.occurredAt !== event.occurredAt || !owed.acts.includes(act))
      return breach(`Nothing called for ${act}.`);
    const rest = owed.acts.filter((each) => each !== act);
    owedIn(past).set(event.stream, rest.length > 0 ? { ...owed, acts: rest } : undefined);
    return must(owed.by === whoIs(event), `Someone else's act had called for ${act}.`);
  };

  return {
    ...heading,
    on: { ...onTypesOf([causes], onCause), ...onTypesOf([acts], onAct) },
    *atEnd(past) {
      for (const owed of owedIn(past).values()) yield neverCame(owed);
    },
  };
}

import type { ScratchMap } from '../scratch';
import type { Past } from './past';
import { refOf, whoIs, type EventRef, type Seen } from './seen';
import { breach, must, type Finding, type Judges, type Statement } from './statement';

/** Names an act in words that tell it from any other, such as "a lock for every source". */
type Naming<Result> = {
  readonly [Type in Seen['type']]?: (event: Seen<Type>, past: Past) => Result | false;
};

interface Owed {
  readonly cause: EventRef;
  readonly by: string;
  readonly acts: readonly string[];
}

function neverCame({ cause, acts }: Owed): Finding & { event: EventRef } {
  const detail = `It called for ${acts.join(' and ')}, which did not follow at once.`;
  return { outcome: 'breach', event: cause, detail };
}

/**
 * A statement that what an event calls for is recorded in the same append, and that nothing else
 * brings it about. No type may be among both the `causes` and the `acts`.
 */
export function atOnce(
  heading: Pick<Statement, 'id' | 'clause' | 'says'>,
  { causes, acts }: { causes: Naming<readonly string[]>; acts: Naming<string> },
): Statement {
  const owedIn = (past: Past): ScratchMap<Owed> => past.scratch.map(heading.id);

  const onCause = (event: Seen, past: Past, called: readonly string[]): Finding | undefined => {
    if (called.length === 0) return undefined;
    const earlier = owedIn(past).get(event.stream);
    owedIn(past).set(event.stream, { cause: refOf(event), by: whoIs(event), acts: called });
    return earlier && neverCame(earlier);
  };
  const onAct = (event: Seen, past: Past, act: string): Finding => {
    const owed = owedIn(past).get(event.stream);
    if (owed?.cause.occurredAt !== event.occurredAt || !owed.acts.includes(act))
      return breach(`Nothing called for ${act}.`);
    const rest = owed.acts.filter((each) => each !== act);
    owedIn(past).set(event.stream, rest.length > 0 ? { ...owed, acts: rest } : undefined);
    return must(owed.by === whoIs(event), `Someone else's act had called for ${act}.`);
  };
  const judges = <Result>(
    naming: Naming<Result>,
    judge: (event: Seen, past: Past, named: Result) => Finding | undefined,
  ): Judges =>
    Object.fromEntries(
      Object.entries(naming).map(([type, name]) => [
        type,
        (event: Seen, past: Past) => {
          const named = (name as (event: Seen, past: Past) => Result | false)(event, past);
          return named === false ? undefined : judge(event, past, named);
        },
      ]),
    );

  return {
    ...heading,
    on: { ...judges(causes, onCause), ...judges(acts, onAct) },
    *atEnd(past) {
      for (const owed of owedIn(past).values()) yield neverCame(owed);
    },
  };
}

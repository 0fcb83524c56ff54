import { checkPassword, checkShape } from '@passledger/password-rules';
import type { Construction, Corpus } from './corpus';
import { Random } from './random';

export interface Outcome {
  readonly construction: string;
  /** The passwords that the checker judged against their label, each with its owner. */
  readonly wrong: readonly string[];
  readonly microseconds: readonly number[];
}

const DRAWS_PER_SAMPLE = 50;

/** Only passwords of a valid shape count, so that 13a and 13b earn the checker nothing. */
export function measure(corpus: Corpus, label: 'bad' | 'good', samples: number): Outcome[] {
  return Object.entries<Construction>(corpus[label]).map(([construction, build]) => {
    const random = new Random(`${corpus.name}:${construction}`);
    const wrong: string[] = [];
    const microseconds: number[] = [];
    for (let draws = 0; microseconds.length < samples; draws++) {
      if (draws > samples * DRAWS_PER_SAMPLE)
        throw new Error(`Too few valid shapes: ${construction}`);
      const person = corpus.person(random);
      const password = build(random, person);
      if (checkShape(password, corpus.standard).length > 0) continue;

      const began = performance.now();
      const codes = checkPassword(password, corpus.standard, person).map(({ code }) => code);
      microseconds.push((performance.now() - began) * 1000);
      if (codes.length > 0 !== (label === 'bad')) {
        wrong.push(`${password}  (${person.givenName} ${person.familyName}) ${codes.join(' ')}`);
      }
    }
    return { construction, wrong, microseconds };
  });
}

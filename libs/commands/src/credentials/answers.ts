import { sha256 } from '@passledger/crypto';
import { normalForm } from '@passledger/domain';

export interface Answer {
  readonly question: string;
  readonly answer: string;
}

/** Clause 15c: case and spacing do not count. */
export function plainForm(text: string): string {
  const caseless = normalForm(text, 'NFKC').toUpperCase().toLowerCase();
  return normalForm(caseless.replace(/\s/gu, ''), 'NFC');
}

/** All the answers as one secret of fixed length, the same in whatever order they are given. */
export function secretOfAnswers(answers: readonly Answer[]): string {
  const pairs = answers.map(({ question, answer }) =>
    JSON.stringify([plainForm(question), plainForm(answer)]),
  );
  return sha256(pairs.sort().join(''));
}

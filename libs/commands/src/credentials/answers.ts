import { sha256 } from '@passledger/crypto';

export interface Answer {
  readonly question: string;
  readonly answer: string;
}

/** Clause 15c: case and spacing do not count. */
export function plainForm(text: string): string {
  return text.normalize('NFKC').toUpperCase().toLowerCase().replace(/\s/gu, '').normalize('NFC');
}

/** All the answers as one secret of fixed length, the same in whatever order they are given. */
export function secretOfAnswers(answers: readonly Answer[]): string {
  const pairs = answers.map(({ question, answer }) =>
    JSON.stringify([plainForm(question), plainForm(answer)]),
  );
  return sha256(pairs.sort().join(''));
}

import type { PasswordStandard } from '@passledger/domain';
import { isEverydayWord } from '../guessing/dictionary';
import { wordsOf } from '../text/fold';
import type { PublicTerms } from './public-terms';

const JOINING_WORDS = new Set('and de der des du et for fur la of the und y'.split(' '));

/** The listed words, and the name: whole, as initials, and each word that is not an everyday one. */
export function organisationTerms(standard: PasswordStandard): PublicTerms {
  const listed = standard.organisationWords.map((word) => wordsOf(word).join(''));
  const words = wordsOf(standard.organisationName);
  const mainWords = words.filter((word) => !JOINING_WORDS.has(word));
  const initials = [words, mainWords].map((list) => list.map(([first]) => first).join(''));
  const parts = [...mainWords, ...initials];
  const distinctive = parts.filter((part) => part.length >= 3 && !isEverydayWord(part));
  const whole = words.length > 1 ? [words.join(''), mainWords.join('')] : words;
  return { refused: [...listed, ...whole, ...distinctive], hints: parts };
}

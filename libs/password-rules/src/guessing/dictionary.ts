import { readTable, WORDS_FILE } from '../tables/tables';
import { WordGraph } from '../tables/word-graph';
import { Lexicon } from './lexicon';

let loaded: Lexicon | undefined;

/**
 * Common passwords, words and names, each at its cost to a guesser. Read on first use, which a
 * process that only verifies passwords never reaches.
 */
export function dictionary(): Lexicon {
  return (loaded ??= new Lexicon(WordGraph.fromBytes(readTable(WORDS_FILE))));
}

export function isEverydayWord(word: string): boolean {
  return dictionary().isEveryday(word);
}

import { dictionary as common } from '@zxcvbn-ts/language-common';
import { dictionary as english } from '@zxcvbn-ts/language-en';
import { wordsOf } from '../text/fold';
import { MONTH_NAMES } from '../text/months';
import { FAMOUS_PHRASES, FAVOURITES, SIGN_IN_WORDS } from './first-guesses';
import { Lexicon } from './lexicon';

/** Three ordinary words always reach the bar of `estimate.ts`; one never does. */
const WORD_BITS = { least: 11, most: 14 };
const SIGN_IN_WORD_BITS = 4;
/** Words such as `the` and `my`, and the words of the calendar. */
const FILLER_BITS = 6;
const FAVOURITE_BITS = 9;
const FILLERS = 50;
const EVERYDAY_WORDS = 12_000;

/** The list comes from film subtitles, and holds their numbers and colour codes too. */
const WORDS = english['commonWords-en'].filter((word) => !/[^a-z]|(.)\1\1/.test(word));

let built: { lexicon: Lexicon; everyday: ReadonlySet<string> } | undefined;

/** Built on first use, which a process that only verifies passwords never reaches. */
function tables(): NonNullable<typeof built> {
  return (built ??= {
    lexicon: new Lexicon(entries()),
    everyday: new Set([...WORDS.slice(0, EVERYDAY_WORDS), ...common['diceware-common']]),
  });
}

/** Common passwords, English words and given names, each at its cost to a guesser. */
export function dictionary(): Lexicon {
  return tables().lexicon;
}

export function isEverydayWord(word: string): boolean {
  return tables().everyday.has(word);
}

function entries(): Map<string, number> {
  const bits = new Map<string, number>();
  const add = (words: readonly string[], cost: (rank: number, word: string) => number): void => {
    words.forEach((word, rank) => {
      if (word.length >= 2) bits.set(word, Math.min(cost(rank, word), bits.get(word) ?? Infinity));
    });
  };
  const byRank = (rank: number): number => Math.min(Math.log2(rank + 1) + 2, WORD_BITS.most);
  const asWord = (rank: number): number => Math.max(byRank(rank), WORD_BITS.least);

  add(WORDS, (rank) => (rank < FILLERS ? FILLER_BITS : asWord(rank)));
  // A favourite that is also a word, such as `dragon`, must still count in a passphrase.
  add(common['passwords-common'], (rank, word) => (bits.has(word) ? asWord(rank) : byRank(rank)));
  add(english['wikipedia-en'], asWord);
  add([...english['firstnames-en'], ...common['diceware-common']], () => WORD_BITS.most);
  add(
    [...wordsOf(FAVOURITES), ...wordsOf(FAMOUS_PHRASES), ...MONTH_NAMES.flat()],
    () => FAVOURITE_BITS,
  );
  for (const list of [
    english['cardinalNumbers-en'],
    english['daysOfWeek-en'],
    english['months-en'],
  ]) {
    add(runsOf(list), () => FAVOURITE_BITS);
  }
  add(wordsOf(SIGN_IN_WORDS), () => SIGN_IN_WORD_BITS);
  return bits;
}

/** `onetwo`, `onetwothree`, `twothree` and so on. */
function runsOf(list: readonly string[]): string[] {
  return list.flatMap((_, start) =>
    list.slice(start + 1).map((_, extra) => list.slice(start, start + extra + 2).join('')),
  );
}

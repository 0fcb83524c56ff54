// `npm run tables` packs these word lists, which would otherwise cost the service tens of
// megabytes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { adjacencyGraphs, dictionary as common } from '@zxcvbn-ts/language-common';
import { dictionary as german } from '@zxcvbn-ts/language-de';
import { dictionary as english } from '@zxcvbn-ts/language-en';
import { dictionary as spanish } from '@zxcvbn-ts/language-es-es';
import { dictionary as french } from '@zxcvbn-ts/language-fr';
import { dictionary as indonesian } from '@zxcvbn-ts/language-id';
import { dictionary as portuguese } from '@zxcvbn-ts/language-pt-br';
import { FAVOURITE_BITS, FILLER_BITS, WORD_BITS } from '../guessing/bits';
import { entryOf } from '../guessing/lexicon';
import { fold } from '../text/fold';
import { CHARACTERS_FILE, type CharacterTables, WORDS_FILE } from './tables';
import { trigramCosts } from './trigrams';
import { WordGraph } from './word-graph';

const FOLDER = 'libs/password-rules/src/tables/data';
const FILLERS = 50;
const EVERYDAY_WORDS = 12_000;
const MOST_OF_A_LIST = 40_000;

/** The lists come from film subtitles, and hold their numbers and colour codes too. */
const isWord = (word: string): boolean => !/[^a-z]|(.)\1\1/.test(word);

const ENGLISH = english['commonWords-en'].filter(isWord);
/** Words and names. Shorter ones would be found in any text. */
const OTHER_LANGUAGES = [german, spanish, french, indonesian, portuguese]
  .flatMap((lists) => Object.values<readonly string[]>(lists))
  .flatMap((list) => list.slice(0, MOST_OF_A_LIST).map(fold))
  .filter((word) => word.length >= 4 && isWord(word));

function words(): WordGraph {
  const bits = new Map<string, number>();
  const add = (list: readonly string[], cost: (rank: number, word: string) => number): void => {
    list.forEach((word, rank) => {
      if (word.length >= 2) bits.set(word, Math.min(cost(rank, word), bits.get(word) ?? Infinity));
    });
  };
  const byRank = (rank: number): number => Math.min(Math.log2(rank + 1) + 2, WORD_BITS.most);
  const asWord = (rank: number): number => Math.max(byRank(rank), WORD_BITS.least);

  add(ENGLISH, (rank) => (rank < FILLERS ? FILLER_BITS : asWord(rank)));
  // A common password that is also a word, such as `dragon`, keeps a word's cost in passphrases.
  add(common['passwords-common'], (rank, word) => (bits.has(word) ? asWord(rank) : byRank(rank)));
  add(english['wikipedia-en'], asWord);
  for (const list of [english['firstnames-en'], common['diceware-common'], OTHER_LANGUAGES]) {
    add(list, () => WORD_BITS.most);
  }
  for (const list of ['cardinalNumbers-en', 'daysOfWeek-en', 'months-en'] as const) {
    add(runsOf(english[list]), () => FAVOURITE_BITS);
  }
  const everyday = new Set([...ENGLISH.slice(0, EVERYDAY_WORDS), ...common['diceware-common']]);
  return WordGraph.of(
    new Map(Array.from(bits, ([word, cost]) => [word, entryOf(cost, everyday.has(word))])),
  );
}

/** `onetwo`, `onetwothree`, `twothree` and so on. */
function runsOf(list: readonly string[]): string[] {
  return list.flatMap((_, start) =>
    list.slice(start + 1).map((_, extra) => list.slice(start, start + extra + 2).join('')),
  );
}

/** Only scripts that write their vowels as letters give a spelling that someone would type. */
async function romanised(): Promise<CharacterTables['romanised']> {
  const { default: anyAscii } = await import('any-ascii');
  const scripts = /[\u4e00-\u9fff\u1100-\u11ffぁ-ゖァ-ーա-ևა-ჰ]/;
  const letters = new Map<string, string>();
  for (let unit = 0; unit <= 0xffff; unit++) {
    const letter = String.fromCharCode(unit);
    if (!scripts.test(letter)) continue;
    const latin = anyAscii(letter)
      .toLowerCase()
      .replace(/[^a-z]/g, '');
    letters.set(latin, (letters.get(latin) ?? '') + letter);
  }
  return [...letters];
}

async function make(): Promise<void> {
  const { qwerty, qwertz, azerty, jcuken, keypad } = adjacencyGraphs;
  const characters: CharacterTables = {
    keyboards: { qwerty, qwertz, azerty, jcuken, keypad },
    romanised: await romanised(),
    trigrams: trigramCosts([...new Set([...ENGLISH, ...OTHER_LANGUAGES])]),
  };
  writeFileSync(join(FOLDER, CHARACTERS_FILE), gzipSync(JSON.stringify(characters)));
  writeFileSync(join(FOLDER, WORDS_FILE), gzipSync(words().toBytes()));
}

void make();

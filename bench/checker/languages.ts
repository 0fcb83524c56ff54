import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { allLocales } from '@faker-js/faker';
import { ALPHANUMERIC, capital, type Construction, type Corpus, people } from './corpus';
import { TUNING } from './tuning';

type Locale = keyof typeof allLocales;
type Constructions = Record<string, Construction>;

const NAMES: Locale[] = [
  'en',
  'de',
  'es',
  'fr',
  'it',
  'pt_BR',
  'nl',
  'pl',
  'tr',
  'id_ID',
  'en_IN',
  'en_NG',
  'ru',
  'uk',
  'el',
];
const WORDS: Locale[] = ['en', 'de', 'fr', 'pt_BR', 'da', 'hu', 'fa'];
const OWNERS = [
  'Wei/Li/wli',
  'Bo/Ng/bng',
  'Al/Li/ali',
  'Yi/O/yo',
  'Tom/Lee/tlee',
  '丽/李',
  'Lili/Tsai',
];
const PRINTABLE = String.fromCharCode(...Array.from({ length: 94 }, (_, index) => 33 + index));
const MANAGERS = {
  'letters and digits': ALPHANUMERIC,
  'some symbols': `${ALPHANUMERIC}!@#$%^&*-_`,
  'all of ASCII': PRINTABLE,
};

/** The single words in a list, or in an object of lists. */
function wordsIn(entry: unknown): string[] {
  if (typeof entry === 'string') return /^[\p{L}\p{M}]+$/u.test(entry) ? [entry] : [];
  return Object.values(entry ?? {}).flatMap(wordsIn);
}

function each(
  title: string,
  lists: readonly (readonly [string, string[]])[],
  build: (words: string[]) => Construction,
): Constructions {
  return Object.fromEntries(
    lists.map(([name, words]) => [`${title}: ${name} (${words.length})`, build(words)]),
  );
}

/** Faker's names and words, and any files of one word a line. The tables are made from neither. */
export function languages(files: readonly string[]): Corpus {
  const names = NAMES.map((code) => [code, wordsIn(allLocales[code].person?.first_name)] as const);
  const words = [
    ...WORDS.map((code) => [code, wordsIn(allLocales[code].word)] as const),
    ...files.map(
      (file) => [basename(file), wordsIn(readFileSync(file, 'utf8').split(/\r?\n/))] as const,
    ),
  ];
  return {
    ...TUNING,
    name: 'languages',
    bad: {
      ...each('given name@123', names, (list) => (r) => `${capital(r.pick(list))}@123`),
      ...each('word2026!', words, (list) => (r) => `${capital(r.pick(list))}2026!`),
    },
    good: {
      ...each(
        'four words and a digit',
        words,
        (list) => (r) => `${r.some(list, 4).join(' ')} ${r.digits(1)}`,
      ),
      ...each(
        'three words run together',
        words,
        (list) => (r) => `${capital(r.some(list, 3).join('').toLowerCase())}#${r.digits(2)}`,
      ),
      'ten random small letters': (r) => `${r.text(ALPHANUMERIC.slice(0, 26), 10)}${r.digits(1)}!`,
    },
  };
}

/** Short names turn up by chance among random characters, so each owner is measured apart. */
export const SHORT_NAMES: readonly Corpus[] = OWNERS.map((owner) => ({
  ...TUNING,
  name: owner,
  person: (r) => ({ ...people(owner)(r), publicFacts: [] }),
  bad: {},
  good: Object.fromEntries(
    Object.entries(MANAGERS).map(([name, alphabet]): [string, Construction] => [
      `twenty random characters, ${name}`,
      (r) => r.text(alphabet, 20),
    ]),
  ),
}));

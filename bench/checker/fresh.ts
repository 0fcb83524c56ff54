import { dictionary as common } from '@zxcvbn-ts/language-common';
import { dictionary as english } from '@zxcvbn-ts/language-en';
import {
  ALPHANUMERIC,
  backwards,
  capital,
  type Corpus,
  list,
  people,
  type Person,
  swap,
} from './corpus';
import type { Random } from './random';

const someone = people(`
  Günther/Großmann/ggrossmann; Małgorzata/Żółć/mzolc; François/Lefèvre-Dubois/flefevre; Bo/Xu/bxu;
  Ngozi/Okonkwo-Iweala; Kai/Oh; 秀英/欧阳; 서연/박; Оксана/Шевченко/oshevchenko; فاطمة/بن علي;
  Aoife/Ní Bhriain; João/dos Santos/jsantos; Þóra/Guðmundsdóttir; Arjun/Rao/arjun.rao; さくら/佐藤;
  Ka'iulani/Kealoha; Đức/Phạm/dpham; İpek/Çelik; Ian/Fox/ifox7; Hope/St. John; נועה/כהן; Eva/Dvořák;
  Abd al-Rahman/El-Sayed; Tāne/Te Whiu; Max/von Böhm/mvb; अनिल/शर्मा; Will/Hall/will_hall; Yi/An`);

const ENGLISH = english['commonWords-en']
  .slice(150, 6000)
  .filter((word) => /^[a-z]{3,9}$/.test(word));
const OTHER_LANGUAGES = [
  'finestra nuvola cucchiaio formaggio riccio tappeto pioggia città ponte libro mare forte sedia',
  'janela nuvem colher queijo ouriço chuva pássaro coração ponte livro praia cadeira limão',
  'okno chmura łyżka jeż dywan deszcz ptak góra żółty stół księżyc rzeka most książka',
  'raam wolk lepel kaas egel tapijt regen vogel berg tafel maan fiets brug stoel',
  'pencere bulut kaşık peynir kirpi halı yağmur kuş dağ masa köprü kitap deniz',
  'dirisha wingu kijiko jibini mvua ndege mlima meza mwezi mto daraja kitabu',
  '창문 구름 숟가락 치즈 고슴도치 바다 의자 연필 다리 기차 우산 사과',
  'まど くも さじ チーズ はりねずみ 海 椅子 鉛筆 電車 かさ りんご 時計',
  'نافذة سحابة ملعقة جبن قنفذ مطر طائر جبل قمر نهر جسر كتاب',
].map(list);
const SUBJECTS = ['My uncle', 'Our cat', 'The plumber', 'Nobody', 'She', 'A tall nun'];
const VERBS = list('hid sold painted counted lost wants juggles');
const THINGS = ['red socks', 'old maps', 'wet hens', 'of the spoons', 'tiny boats', 'eggs at sea'];
const COMMON = list(`
  shadow master freedom whatever charlie arsenal starwars butterfly jennifer autumn october friday
  hello secret cookie pokemon matrix samsung blessed internet qwerty administrator motdepasse`);
const RARER_PASSWORDS = common['passwords-common'].slice(10_000).filter((word) => word.length >= 6);
const KEYBOARDS = [
  ['1234567890', 'qwertyuiop', 'asdfghjkl;', 'zxcvbnm,./'],
  ['1234567890', 'qwertzuiop', 'asdfghjklö', 'yxcvbnm,.-'],
  ['1234567890', 'azertyuiop', 'qsdfghjklm', 'wxcvbn,;:!'],
];

const nameOf = (r: Random, { givenName, familyName }: Person): string =>
  r.pick([givenName, familyName]);
const each = (word: string, change: (letter: string) => string): string =>
  word.replace(/./gu, change);
const partlyLeet = (r: Random, word: string): string =>
  each(word, (letter) => r.pick([letter, swap(letter, 'abegilost', '48391105+')]));
const anyCase = (r: Random, word: string): string =>
  each(word, (letter) => r.pick([letter.toLowerCase(), letter.toUpperCase()]));
const decorate = (r: Random, word: string): string =>
  r.pick([
    `${r.int(1960, 2030)}${word}${r.text('!?*', 1)}`,
    `${r.text('#$*', 1)}${word}${r.digits(3)}`,
    `${word}${r.digits(2)}${r.text('!$.', 1).repeat(r.int(1, 3))}`,
    `**${word}**${r.digits(1)}`,
    `${word} ${r.int(1960, 2030)}`,
    `${word}${r.text('&%=', 1)}${r.digits(r.int(3, 5))}`,
  ]);
const inPhrase = (r: Random, word: string): string =>
  `${capital(r.pick(ENGLISH))} ${r.pick(ENGLISH)} ${word} ${r.digits(1)}`;

/** A block of keys, read by rows or by columns, perhaps snaking, with every other line shifted. */
function block(r: Random, byColumns: boolean): string {
  const [left, width, top] = [r.int(0, 5), r.int(3, 5), r.int(0, 1)];
  const rows = r
    .pick(KEYBOARDS)
    .slice(top, top + r.int(3, 4))
    .map((row) => row.slice(left, left + width));
  const lines = byColumns
    ? Array.from({ length: width }, (_, column) => rows.map((row) => row.charAt(column)).join(''))
    : rows;
  const turn = r.pick([backwards, (line: string): string => line]);
  return lines.map((line, index) => (index % 2 ? turn(line).toUpperCase() : line)).join('');
}

function monthOf({ born }: Person, month: 'short' | 'long'): string {
  return new Date(2000, Number(born.month) - 1).toLocaleString('en-US', { month });
}

/** Written after the tuning, with other names, words and constructions. Move no threshold for it. */
export const FRESH: Corpus = {
  name: 'fresh',
  standard: {
    minLength: 10,
    maxLength: 256,
    minGroups: 3,
    organisationName: 'Royal Wexcombe Institute of Technology',
    organisationWords: ['Wexnet', 'Otters', 'Quarry Hill'],
  },
  person(r) {
    const person = someone(r);
    const { day, month, year } = person.born;
    const born = r.pick([
      `${day}/${month}/${year}`,
      `${Number(day)} ${monthOf({ ...person, publicFacts: [] }, 'long')} ${year}`,
    ]);
    return {
      ...person,
      publicFacts: [born, `(0${person.phone.slice(0, 3)}) ${person.phone.slice(3)}`],
    };
  },
  bad: {
    'account name, any case': (r, p) => decorate(r, anyCase(r, p.accountName)),
    'account name twice': (r, p) => decorate(r, capital(p.accountName) + backwards(p.accountName)),
    'name in a phrase': (r, p) => inPhrase(r, nameOf(r, p)),
    'name, any case': (r, p) => decorate(r, anyCase(r, nameOf(r, p))),
    'name, partly leetspeak': (r, p) => decorate(r, partlyLeet(r, nameOf(r, p))),
    'name backwards in a phrase': (r, p) => inPhrase(r, backwards(nameOf(r, p))),
    'name, every letter doubled': (r, p) =>
      decorate(
        r,
        each(nameOf(r, p), (letter) => letter + letter),
      ),
    'name, mixed separators': (r, p) =>
      decorate(
        r,
        each(nameOf(r, p), (letter) => letter + r.text('.*_', 1)),
      ),
    'last part of a name, in CamelCase': (r, p) =>
      capital(r.pick(ENGLISH)) +
      capital(p.familyName.split(/[ -]/).at(-1) ?? '') +
      p.givenName +
      r.digits(2),
    'initial and family name': (r, p) =>
      decorate(r, p.givenName.charAt(0) + p.familyName.toLowerCase()),
    'block of keys by rows': (r) => block(r, false) + r.pick(['', '!', '1']),
    'block of keys by columns': (r) => block(r, true) + r.pick(['', '!', '1']),
    'two runs': (r) => {
      const run = (row: string): string => row.slice(r.int(0, 3)).slice(0, r.int(4, 7));
      return (
        capital(run(r.pick(['klmnopqrstu', 'hgfedcba', 'lkjhgfdsa', 'wertyuiop']))) +
        r.text('-+#', 1) +
        run(r.pick(['23456789', '987654321', '963852741']))
      );
    },
    'held keys': (r) =>
      r.text('ABKMX', 1).repeat(r.int(1, 4)) +
      r.text('cnpz', 1).repeat(r.int(3, 6)) +
      r.digits(1).repeat(r.int(3, 4)),
    'word repeated': (r) => capital(r.pick(ENGLISH)).repeat(r.int(2, 3)) + r.text('1!7', 1),
    'common password, decorated': (r) => decorate(r, capital(r.pick(COMMON))),
    'common password, disguised': (r) =>
      decorate(
        r,
        r.pick([partlyLeet, anyCase, (_: Random, word: string) => backwards(word)])(
          r,
          capital(r.pick(COMMON)),
        ),
      ),
    'rarer common password, decorated': (r) => decorate(r, capital(r.pick(RARER_PASSWORDS))),
    organisation: (r) =>
      decorate(
        r,
        partlyLeet(
          r,
          r.pick(['Wexcombe', 'RWIT', 'Wexnet', 'GoOtters', 'QuarryHill', 'RoyalInstitute']),
        ),
      ),
    'birth date': (r, p) => {
      const { day, month, year } = p.born;
      return (
        capital(r.pick(ENGLISH)) +
        r.pick([
          `${Number(month)}-${Number(day)}-${year}`,
          `${day}${monthOf(p, 'short')}${year.slice(2)}`,
          `${monthOf(p, 'long')} ${Number(day)}, ${year}`,
          `${year}.${month}.${day}`,
        ])
      );
    },
    'phone number': (r, p) =>
      `${capital(r.pick(ENGLISH))}+61 ${p.phone.replace(/\d{3}\B/g, '$& ')}`,
  },
  good: {
    'three frequent words and a digit': (r) =>
      r
        .some(ENGLISH, 3)
        .map(capital)
        .join(r.pick(['', ' ', '_'])) + r.digits(1),
    'three frequent words, digits between': (r) => capital(r.some(ENGLISH, 3).join(r.digits(1))),
    'four frequent words, no breaks': (r) =>
      `${r.some(ENGLISH, 4).join('')}${r.digits(r.int(1, 2))}!`,
    'five to eight frequent words': (r) =>
      capital(r.some(ENGLISH, r.int(5, 8)).join(r.text(' +/', 1))),
    'words in leetspeak': (r) => capital(partlyLeet(r, r.some(ENGLISH, 3).join('.'))),
    'other languages': (r) =>
      `${r
        .some(r.pick(OTHER_LANGUAGES), r.int(3, 5))
        .map(capital)
        .join(r.pick(['', ' ', '.']))}#${r.digits(1)}`,
    sentence: (r) => `${r.pick(SUBJECTS)} ${r.pick(VERBS)} ${r.int(2, 99)} ${r.pick(THINGS)}.`,
    'random letters and digits': (r) => r.text(ALPHANUMERIC, r.int(12, 24)),
    'random printable ASCII': (r) =>
      String.fromCharCode(...Array.from({ length: r.int(10, 40) }, () => r.int(33, 126))),
    'random syllables': (r) => {
      const syllable = (): string =>
        r.text('bcdfghjkmnpqrstvwxz', 1) + r.text('aeiouy', 1) + r.text('bcdfghjkmnpqrstvwxz', 1);
      return capital([1, 2, 3].map(() => syllable() + syllable()).join('-')) + r.digits(1);
    },
    'random hexadecimal': (r) => [1, 2, 3, 4].map(() => r.text('0123456789ABCDEF', 4)).join('-'),
  },
};

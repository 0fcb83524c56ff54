import { dictionary } from '@zxcvbn-ts/language-common';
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
  Alice/Nguyen/anguyen; Jürgen/Weiß/jweiss; Łukasz/Wałęsa/lwalesa; José María/García-López;
  Siobhán/O'Brien/sobrien; Wei/Ng/wng; Li/Wu; 小明/王; 민준/김; Дмитрий/Иванов/divanov; محمد/الحسن;
  Anne-Marie/van der Berg/amberg; Søren/Kierkegaard; Priya/Raghunathan/priya.r; Tom/Lee/tlee;
  Oluwaseun/Adeyemi; Mehmet/Yılmaz; 花子/山田; Thị Hương/Trần; Mark/Young/myoung; Zoë/D'Angelo;
  Γιώργος/Παπαδόπουλος; Rose/MacDonald/rmac42; Ana/de la Cruz; Jo/Kim/jo.kim`);

const ENGLISH = list(`
  kettle drum river painted spring window garden purple tiger coffee mountain pencil orange silver
  dragon winter blue dog cat sun red tree house water green apple happy little music table paper
  ocean cloud stone bread desert were dress sweater treasure power typewriter monkey summer banana
  lantern walrus pickle violin meadow thunder jacket candle bridge forest rocket butter quiet slow
  national station onion manual action lemon anchor marble falcon ladder copper honey fox owl`);
const OTHER_LANGUAGES = [
  'Fenster Wolke grün Löffel Brücke Käse Straße Igel langsam Teppich Sommer Hund Wasser Regen Vogel',
  'fenêtre nuage cuillère fromage hérisson lent tapis chien pluie oiseau soleil rouge jardin été',
  'ventana nube cuchara queso erizo lento perro lluvia pájaro montaña verde mesa luna casa gato',
  'окно облако ложка сыр ёжик ковёр собака дождь птица гора зелёный стол луна река мост',
  '窗户 白云 勺子 奶酪 刺猬 地毯 下雨 小鸟 高山 绿色 桌子 月亮 河流 石桥 火车',
  'chuanghu baiyun shaozi nailao ciwei ditan xiayu gaoshan zhuozi yueliang heliu huoche',
].map(list);
const SENTENCES = [
  'My aunt keeps # goats in the attic',
  'We were there at # and it rained',
  'The bus to work is # minutes late',
  'I ate # pears on the way home',
  'Der Zug kommt um # Uhr nicht an',
  'Mi vecino tiene # gatos en el techo',
];
const COMMON = list(`
  password welcome summer winter monkey dragon sunshine princess football iloveyou letmein admin
  changeme superman chocolate liverpool michael september passwort trustno1 computer baseball`);
const WALKS = list(`
  qwertyuiop asdfghjkl zxcvbnm 1qaz2wsx qazwsxedc 1q2w3e4r5t qweasdzxc zaq12wsx azertyuiop qwertzuiop
  yxcvbnm qsdfghjklm 147258369 789456123 abcdefghij 1234567890 poiuytrewq mnbvcxz q1w2e3r4t5 aabbccddee
  1qazxsw23edc a1b2c3d4e5 qawsedrftg 9876543210 zyxwvutsrq 4rfv5tgb6yhn`);
const DICEWARE = dictionary['diceware-common'];
const TOP_PASSWORDS = dictionary['passwords-common']
  .slice(0, 10_000)
  .filter((word) => word.length >= 6);

const leet = (word: string): string => swap(word, 'aeios', '@310$');
const shifted = (keys: string): string => swap(keys.toUpperCase(), '1234567890', '!@#$%^&*()');
const nameOf = (r: Random, person: Person): string => r.pick([person.givenName, person.familyName]);
const tail = (r: Random): string =>
  r.pick([
    '1!',
    '123!',
    `${r.int(1970, 2027)}!`,
    `@${r.int(1970, 2027)}`,
    `#${r.digits(2)}`,
    `_${r.digits(4)}`,
  ]);
const amid = (r: Random, word: string): string =>
  `${capital(r.pick(ENGLISH))}-${word}-${r.digits(2)}`;

/** The part that the checker was tuned on. */
export const TUNING: Corpus = {
  name: 'tuning',
  standard: {
    minLength: 10,
    maxLength: 256,
    minGroups: 3,
    organisationName: 'Australian National University',
    organisationWords: ['ANU', 'Canberra', 'Acton'],
  },
  person(r) {
    const person = someone(r);
    const { day, month, year } = person.born;
    return { ...person, publicFacts: [`${year}-${month}-${day}`, `+61 ${person.phone}`] };
  },
  bad: {
    'account name': (r, p) =>
      amid(r, r.pick([p.accountName, backwards(p.accountName), leet(p.accountName)])),
    'name, decorated': (r, p) => nameOf(r, p) + tail(r),
    'name among words': (r, p) => amid(r, nameOf(r, p).toUpperCase()),
    'name backwards': (r, p) => capital(backwards(nameOf(r, p).toLowerCase())) + tail(r),
    'name doubled': (r, p) => capital(nameOf(r, p).toLowerCase().repeat(2)) + tail(r),
    'name in leetspeak': (r, p) => leet(nameOf(r, p)) + tail(r),
    'name spread out': (r, p) => Array.from(nameOf(r, p)).join(r.text('.-_ ', 1)) + tail(r),
    'name without accents': (r, p) => amid(r, nameOf(r, p).normalize('NFD').replace(/\p{M}/gu, '')),
    'names run together': (r, p) => capital((p.familyName + p.givenName).toLowerCase()) + tail(r),
    'keyboard walk': (r) => capital(r.pick(WALKS)) + tail(r),
    'keyboard walk, then with Shift': (r) => {
      const keys = r.pick(WALKS).slice(0, r.int(4, 8));
      return keys + shifted(keys);
    },
    repeat: (r) => (capital(r.text('abdkxz', r.int(1, 3))) + r.digits(1) + '!').repeat(r.int(2, 4)),
    'common password, decorated': (r) => capital(r.pick(COMMON)) + tail(r),
    'common password in leetspeak': (r) => leet(capital(r.pick(COMMON))) + tail(r),
    'one of the top 10,000, decorated': (r) => capital(r.pick(TOP_PASSWORDS)) + tail(r),
    'common password and a walk': (r) =>
      capital(r.pick(COMMON)) + r.pick(['qwerty1', '12345!', 'asdf!1', 'abc123']),
    organisation: (r) =>
      r.pick([
        'ANU',
        'Canberra',
        'C@nberra',
        'Iloveanu',
        'ANUstudent',
        'AustralianNational',
        'Acton',
      ]) + tail(r),
    'birth date': (r, { born: { day, month, year } }) =>
      amid(r, r.pick([day + month + year, `${day}/${month}/${year.slice(2)}`, year + month + day])),
    'phone number': (r, p) => amid(r, r.pick([`0${p.phone}`, p.phone.slice(1)])),
  },
  good: {
    'three words and digits': (r) =>
      capital([...r.some(ENGLISH, 3), r.int(1, 99)].join(r.text('-. _', 1))),
    'three words run together': (r) =>
      r.some(ENGLISH, 3).map(capital).join('') + String(r.int(1, 99)),
    'four words, no breaks': (r) => capital(r.some(ENGLISH, 4).join('')) + r.digits(1),
    'two uncommon words': (r) => [...r.some(DICEWARE, 2).map(capital), r.digits(2)].join('-'),
    diceware: (r) => capital(r.some(DICEWARE, r.int(4, 6)).join(' ')),
    'other languages': (r) =>
      `${capital(r.some(r.pick(OTHER_LANGUAGES), r.int(3, 4)).join(r.pick(['-', ' ', ''])))}!${r.digits(2)}`,
    sentence: (r) => r.pick(SENTENCES).replace('#', String(r.int(2, 59))),
    'random, 10 to 12': (r) => r.text(`${ALPHANUMERIC}!@#$%^&*-_=+?`, r.int(10, 12)),
    'random, 16 to 64': (r) => r.text(`${ALPHANUMERIC}!@#$%^&*`, r.int(16, 64)),
    emoji: (r) => `Ab1!${r.some(Array.from('🌲🐙🚲🎻🍋🧭🪁🦉🌋🧦🥨🔭'), 7).join('')}`,
  },
};

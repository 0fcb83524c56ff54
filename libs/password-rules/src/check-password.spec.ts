import { checkPassword } from './check-password';
import type { Owner } from './owner';
import { STANDARD } from './testing/standard';

const codes = (password: string, owner: Owner = {}, standard = STANDARD) =>
  checkPassword(password, standard, owner).map(({ code }) => code);
const named = (name: string): Owner => {
  const [givenName, familyName] = name.split('/');
  return { givenName, familyName };
};

describe('clause 13c: good passwords', () => {
  it.each([
    'Kettle-drum-river-41',
    'Painted-Spring-47',
    'Orange-Tiger-58',
    'Ab1!🌲🐙🚲🎻🍋🧭🪁',
    'Summer-dragon-coffee-7',
    'WereRedGarden27',
    'Powerbananawaterdesert4',
    'Desert-were-dress-7',
    'My dog is 7 years old!',
    'Kettle-drum-river-123456',
    'Igel Löffel Brücke',
    '窗户-刺猬-石桥-Ab',
    'Xk9#mQ2$vL',
    'national parks are lovely 7',
    'Manual-January-tractor-8',
    'Catdogriver2026!',
    'Fensterwolketeppich2026!',
    'Птица стол окно 2026',
    'Xkqzvbtrwp1!',
    'New-compass-first-7',
  ])('accepts %s', (password) => expect(codes(password)).toEqual([]));

  it('accepts plain words or random digits where no groups are needed', () => {
    const standard = { ...STANDARD, minLength: 15, minGroups: 0 };
    expect(codes('kettle drum river', {}, standard)).toEqual([]);
    expect(codes('839105728460193', {}, standard)).toEqual([]);
    expect(codes('passwordpassword', {}, standard)).toContain('well-known');
  });
});

describe('clause 13c: the account name', () => {
  it.each([
    ['jsmith', 'xXJSMITHXx-kettle'],
    ['jsmith', 'Kettle-htimsj-41'],
    ['jsmith', 'Kettle-j$m1th-41'],
    ['u7301942', 'Kettle-drum-7301942'],
    ['mary.okafor', 'Kettle-okafor-41'],
    ['rmac42', 'Kettle-rmac-drum'],
    ['bob', 'Kettle-BobBob-41'],
  ])('finds %s in %s', (accountName, password) => {
    expect(codes(password, { accountName })).toEqual(['account-name']);
  });

  it('does not take the domain of an address for the name', () => {
    expect(codes('Kettle-example-river-41', { accountName: 'kim@example.edu' })).toEqual([]);
  });
});

describe('clause 13c: personal names', () => {
  it.each([
    ['Alice/Ng', 'malice'],
    ['Alice/Ng', 'ecilA'],
    ['Alice/Ng', '@l1c3'],
    ['Alice/Ng', 'a.l.i.c.e'],
    ['Alice/Ng', 'aalliiccee'],
    ['Alice/Ng', 'ａｌｉｃｅ'],
    ['Alice/Ng', 'al\u200bice'],
    ['Alice/Ng', 'Ng'],
    ['Alice/Ng', 'ngng'],
    ['Alice/Ng', 'drumNgRiver'],
    ['Li/Wu', 'xliwux'],
    ['Li/Wu', 'wuuw'],
    ['Þóra/Ng', 'aróÞ'],
    ['Jürgen/Weiß', 'weiss'],
    ['Jürgen/Weiß', 'juergen'],
    ['Łukasz/Wałęsa', 'walesa'],
    ['Jose/Garcia-Lopez', 'López'],
    ["Siobhán/O'Brien", 'obrien'],
    ['Rose/MacDonald', 'donald'],
    ['Anne/van der Berg', 'berg'],
    ['İpek/Yılmaz', 'YILMAZ'],
    ['小明/王', '我是小明啊'],
    ['伟/王', '王伟'],
    ['王小明/', '小明'],
    ['민준/김', '나는민준'],
    ['さくら/佐藤', 'サクラ'],
    ['Дмитрий/Иванов', 'ИВАНОВ'],
    ['Дмитрий/Иванов', 'ivanov'],
    ['مُحَمَّد/الحسن', 'محمد'],
    ['小明/王', 'Wangxiaoming'],
    ['王小明/', 'xiaoming'],
    ['伟/曾', 'zeng'],
    ['민준/김', 'minjun'],
    ['민준/김', 'Kim'],
    ['さくら/佐藤', 'sakura'],
    ['Tom/Lee', 'Tom8'],
  ])('finds %s in %s', (name, word) => {
    expect(codes(`Kettle-${word}-41`, named(name))).toEqual(['personal-name']);
  });

  it.each([
    ['Tom/Lee', 'Iamtom2026!'],
    ['Tom/Lee', 'Mynameistom#47'],
    ['Bo/Ng', 'ThisIsbo2026!'],
    ['Eva/Fox', 'EEvvaa&64189'],
    ['Tom/Lee', 'Tom#xK9$2mQp7z'],
    ['Bo/Ng', 'q7XvB2-Ng-4kTz9RwP'],
  ])('finds the short name of %s in %s', (name, password) => {
    expect(codes(password, named(name))).toContain('personal-name');
  });

  it.each([
    ['Wei/Ng', 'Painted-Spring-47'],
    ['Tom/Lee', 'Tomato-sleep-river-41'],
    ['Leon/Fox', 'Kettle-onion-river-41'],
    ['Ana/de la Cruz', 'Nube de la mesa 41'],
    ['John A./Smith', 'Buy a kettle drum 41'],
    ['伟/王', '国王-刺猬-石桥-Ab'],
    ['Wei/Ng', 'q7XvB2Ng4kTz9RwP'],
    ['Wei/Li', 'x]8Q%l1;Zr&4{vT@9k?w'],
    ['Bo/Ng', 'h3^Vq(gN!7x}R2$zK;8m'],
    ['Al/Li', '52bl9hdc0XoYE3tEa1lI'],
    ['Wei/Li', 'Lion-tiger-58'],
    ['Yi/An', 'J4p4n.kettle.river'],
  ])('does not find %s in %s', (name, password) =>
    expect(codes(password, named(name))).toEqual([]),
  );
});

describe('clause 13c: keyboard patterns', () => {
  it.each([
    'Qwertyuiop1!',
    '1qaz2wsx#EDC',
    'Zaq1Xsw2Cde3',
    '1q2w3e4r5T',
    'qweASDzxc1',
    'Qwertzuiop1',
    'Yxcvbnm,.-1',
    'Azertyuiop1',
    'Йцукенгшщз1!',
    '741852963Qq',
    'Abcdefgh12',
    'Zyxwvu9876',
    'A1b2c3d4e5',
    'Qq1!Ww2@Ee3#',
    'Aaaaaaaaa1',
    'MMcccccc7777',
    'Xk9#Xk9#Xk9#',
    'Kettle-kettle1',
    'a1b2cA!B@C',
  ])('refuses %s', (password) => expect(codes(password)).toContain('keyboard-pattern'));
});

describe('clause 13c: well-known and public information', () => {
  it.each([
    'Summer2026!',
    'P@ssw0rd1234',
    'Drowssap-91',
    '2026!Dragon',
    'Let me in 2026',
    'S-u-m-m-e-r-26',
    'ThisIsMyPassword1',
    'Monkey123Monkey!',
    'Contraseña-26',
    'OneTwoThree4',
    'Correct horse battery staple',
    'ANUstudent_9486',
    'Iloveanu2026!',
    'Kettle-C@nberra-41',
    'AustralianNational1',
    'Australian National University rocks',
  ])('refuses %s', (password) => expect(codes(password)).toContain('well-known'));

  it.each([
    'Krankenversicherung#84',
    'K4rt0ffel-739',
    'Venkatesh@123',
    'V3nkat3sh@123',
    'Gökçenur#58',
    'Wahyuningsih@123',
    'Przyjaciel2026!',
    'Достопримечательный2026!',
    'MyNewPassword2026!',
    'ThisIsMyStrongPassword1!',
    'MeinNeuesPasswort2026!',
  ])('refuses one word or name of any language, decorated: %s', (password) => {
    expect(codes(password)).toEqual(['well-known']);
  });

  it("takes the initials and the distinctive words from the organisation's name", () => {
    const standard = {
      ...STANDARD,
      organisationName: 'Royal Wexcombe Institute of Technology',
      organisationWords: [],
    };
    expect(codes('Kettle-RWIT-river-41', {}, standard)).toEqual(['well-known']);
    expect(codes('Kettle-wexcombe-river-41', {}, standard)).toEqual(['well-known']);
    expect(codes('Kettle-royal-river-41', {}, standard)).toEqual([]);
  });

  it('knows an organisation of one word, with no words listed', () => {
    const standard = { ...STANDARD, organisationName: 'Passledger', organisationWords: [] };
    expect(codes('Kettle-P4ssledger-41', {}, standard)).toEqual(['well-known']);
    expect(codes('Kettle-p-ledger-pass-41', {}, standard)).toEqual([]);
  });

  const DATES = [
    '14031990',
    '14/3/90',
    '03-14-1990',
    '900314',
    '14Mar90',
    'March 14th',
    '1990年3月14日',
  ];
  it.each([
    '1990-03-14',
    '14/03/1990',
    '3/14/1990',
    'March 14th, 1990',
    '19900314',
    '14. März 1990',
  ])('knows the spellings of %s', (fact) => {
    const passing = DATES.filter(
      (date) => codes(`Kettle-drum-${date}`, { publicFacts: [fact] }).length === 0,
    );
    expect(passing).toEqual([]);
    expect(codes('Kettle-drum-27081974', { publicFacts: [fact] })).toEqual([]);
  });

  it.each([
    ['+61 2 5550 7183', 'Kettle-drum-0255507183'],
    ['+61 2 5550 7183', 'Kettle-drum-5550 7183'],
    ['u7301942', 'Kettle-drum-7301942'],
    ['Fluffy', 'Kettle-fluffy-drum'],
    ['12 Wattle Street', 'WattleStreet12'],
  ])('finds the fact %s in %s', (fact, password) => {
    expect(codes(password)).toEqual([]);
    expect(codes(password, { publicFacts: [fact] })).toEqual(['well-known']);
  });
});

describe('a refusal', () => {
  it('lists every broken rule at once', () => {
    const owner = { accountName: 'qwer', givenName: 'Erty', publicFacts: ['tyuiop'] };
    expect(codes('qwertyuiop\t', owner, { ...STANDARD, minLength: 15 })).toEqual([
      'too-short',
      'invalid-characters',
      'too-few-groups',
      'account-name',
      'personal-name',
      'keyboard-pattern',
      'well-known',
    ]);
  });

  it.each([
    [0, 'spaces.'],
    [3, 'spaces and a number.'],
    [4, 'spaces and a number and a capital letter.'],
  ])('advises what meets %i groups', (minGroups, advice) => {
    const [violation] = checkPassword('Summer2026!', { ...STANDARD, minGroups }, {});
    expect(violation?.message).toContain(`unrelated words, with ${advice}`);
  });

  it('judges only the shape of a password that is too long', () => {
    expect(codes('Qwerty1!'.repeat(8192))).toEqual(['too-long']);
  });

  it('comes for the most ambiguous input within the limits', () => {
    const words = Array.from({ length: 200 }, (_, n) =>
      n.toString(2).replace(/./g, (bit) => (bit === '1' ? 'il' : 'li')),
    );
    const standard = { ...STANDARD, maxLength: 1024, organisationWords: words };
    const owner = { givenName: words.join(' ').slice(0, 200), publicFacts: words.slice(-20) };
    expect(codes('i!1'.repeat(341), owner, standard)).toContain('keyboard-pattern');
  });
});

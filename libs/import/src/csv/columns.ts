import { type ColumnChoices, type Field, isSingle, keyOf } from '../fields/fields';
import { type Meaning, vocabulary } from '../fields/spellings';

const meaningOf = vocabulary({
  accountName: [
    'account(?:name)?|user(?:name|login)?|login(?:name)?|samaccountname|账号|帐号|用户名',
    // Canvas signs people in by this, and its `user_id` is the student record's.
    'loginid',
    'uid|(?:user|account|uni)id',
    'userprincipalname|upn',
  ],
  email: ['(?:primary|work|user)?e?mail(?:address)?|(?:电子)?邮箱|电子邮件'],
  givenName: ['(?:name)?givennames?|firstname|forename|名'],
  familyName: ['(?:name)?familyname|lastname|surname|sn|姓'],
  recoveryEmail: ['(?:recovery|alternate|alternative|secondary|personal)e?mail(?:address)?'],
  supervisor: ['supervisor'],
  manager: ['manager'],
  publicFacts: ['publicfacts'],
  locale: ['locale|(?:preferred)?language', 'preferredlangcode', 'langcode'],
  passwordHash: ['(?:password|pwd)?hash|(?:hashed|encrypted|ssha)password|passworddigest|密码哈希'],
  // Such a column may hold hashes, as Django's does, or the passwords themselves.
  password: [
    '(?:user|plain|clear|initial|temp|temporary|default|new|current)?(?:text)?' +
      '(?:password|passwd|passphrase|pass|pwd|pw)(?:plain|clear)?(?:text)?|plaintext|cleartext|(?:初始)?密码',
  ],
  previousPasswordHashes: ['previouspasswordhashes|passwordhistory'],
});

const [CHOSEN_RANK, PRODUCT_RANK] = [-2, -1];

/** From this rank on, the account name's column is a guess: in many exports it holds numbers. */
const GUESSED_RANK = 2;

/** Where a product's heading means something else than usual. */
const PRODUCTS: { fits(keys: string[]): boolean; means: Record<string, Field[]> }[] = [
  {
    // Drupal. Its `login` is the time of the last one.
    fits: (keys) =>
      ['uid', 'name', 'mail'].every((key) => keys.includes(key)) &&
      ['pass', 'init', 'access', 'langcode'].some((key) => keys.includes(key)),
    means: { name: ['accountName'], uid: [], login: [], status: ['active'] },
  },
  {
    // WordPress, where 0 is an ordinary account.
    fits: (keys) => keys.includes('userlogin'),
    means: { userstatus: ['blocked'], spam: ['blocked'] },
  },
];

/** PowerShell exports these facts twice. The column on the right is the more reliable one. */
const SUPERSEDED_BY: Record<string, string> = {
  accountexpirationdate: 'accountexpires',
  lockouttime: 'lockedout',
  accountlockouttime: 'lockedout',
};

export interface Column {
  heading: string;
  fields: Field[];
  /** The heading is recognised, so the column need not be searched for an unknown status. */
  settled: boolean;
  /** The column is assumed to be the account name, because no heading clearly says so. */
  guessed: boolean;
}

/** A column without a heading is named by its position, such as `column3`. */
export function columnKey(heading: string, index: number): string {
  return keyOf(heading) || `column${index + 1}`;
}

/** Maps headings to fields. If several columns could fill one field, the best ranked does. */
export function columnsOf(headings: string[], choices: ColumnChoices): Column[] {
  const keys = headings.map(columnKey);
  const product = PRODUCTS.find((each) => each.fits(keys));
  const meanings = keys.map((key, index): Meaning[] | undefined => {
    const chosen = choices.get(key)?.map((field) => ({ field, rank: CHOSEN_RANK }));
    if (chosen) return chosen;
    if (product && Object.hasOwn(product.means, key)) {
      return product.means[key]?.map((field) => ({ field, rank: PRODUCT_RANK }));
    }
    if (keys.includes(SUPERSEDED_BY[key] ?? '-')) return [];
    const meaning = meaningOf(key);
    if (meaning?.field === 'manager' && !keys.some(isDn)) return undefined;
    // Google Workspace has no account name but the address.
    const isGoogles =
      key === 'primaryemail' || /^email address \[required\]$/i.test(headings[index] ?? '');
    return meaning && (isGoogles ? [meaning, { field: 'accountName', rank: 9 }] : [meaning]);
  });
  const all = meanings.flatMap((each) => each ?? []);
  const isBest = ({ field, rank }: Meaning): boolean =>
    !isSingle(field) || all.every((other) => other.field !== field || other.rank >= rank);
  return headings.map((heading, index) => {
    const best = meanings[index]?.filter(isBest) ?? [];
    return {
      heading,
      fields: best.map(({ field }) => field),
      settled: meanings[index] !== undefined,
      guessed: best.some(
        ({ field, rank }) =>
          field === 'accountName' && (rank >= GUESSED_RANK || rank === PRODUCT_RANK),
      ),
    };
  });
}

function isDn(key: string): boolean {
  return meaningOf(key)?.field === 'dn';
}

/** The headings of each column, in lower case with only letters and digits left. */
const HEADINGS = {
  accountName:
    /^(?:account(?:name)?|user(?:name)?|login(?:name)?|samaccountname|账号|帐号|用户名)$/,
  /** Stands in for the account name where no column has it. In many exports it is a number. */
  userId: /^(?:uid|(?:user|account|login|uni)id)$/,
  email: /^(?:(?:primary|work)?e?mail(?:address)?|(?:电子)?邮箱|电子邮件)$/,
  givenName: /^(?:givennames?|firstname|forename|名)$/,
  familyName: /^(?:familyname|lastname|surname|sn|姓)$/,
  recoveryEmail: /^(?:recovery|alternate|alternative|secondary|personal)e?mail(?:address)?$/,
  supervisor: /^supervisor$/,
  publicFacts: /^publicfacts$/,
  locale: /^(?:locale|(?:preferred)?language)$/,
  passwordHash: /^(?:(?:password|pwd)?hash|(?:hashed|encrypted)password|passworddigest|密码哈希)$/,
  /** May hold hashes, as Django's does, or the passwords themselves. */
  password:
    /^(?:(?:user|plain|clear|initial|temp|temporary|default|new|current)?(?:text)?(?:password|passwd|passphrase|pass|pwd|pw)(?:plain|clear)?(?:text)?|plaintext|cleartext|(?:初始)?密码)$/,
  passwordChangedAt:
    /^(?:(?:password|pwd)(?:last)?(?:changed?|set|updated)(?:at|on|time|date)?|last(?:password|pwd)?changed?|密码修改(?:时间|日期))$/,
  previousPasswordHashes: /^(?:previouspasswordhashes|passwordhistory)$/,
  suspended: /^(?:is)?(?:suspended|disabled|locked)$/,
  active: /^(?:is|account)?(?:active|enabled)$/,
  changeRequired: /^(?:changerequired|mustchange(?:password)?|pwdreset)$/,
};

export type Column = keyof typeof HEADINGS;

const COLUMNS = Object.keys(HEADINGS) as Column[];

/** What each heading stands for; nothing for a column that is not imported. */
export function columnsOf(headings: string[]): (Column | undefined)[] {
  const columns = headings.map((heading) => {
    const plain = heading.normalize('NFKC').toLowerCase();
    const key = plain.replace(/\((?:utc|optional|required)\)|[^\p{L}\p{N}]/gu, '');
    return COLUMNS.find((column) => HEADINGS[column].test(key));
  });
  const userIdMeans = columns.includes('accountName') ? undefined : 'accountName';
  return columns.map((column) => (column === 'userId' ? userIdMeans : column));
}

import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { ImportFileError } from '..';
import { ARGON2, read, SSHA } from '../testing/read-file';

const HEADER = 'accountName,email,familyName,passwordHash,passwordChangedAt';
const csv = (...rows: string[]) => [HEADER, ...rows, ''].join('\n');
const named = (...names: string[]) => csv(...names.map((name, n) => `u${n},u@example.edu,${name}`));
const dated = (...dates: string[]) =>
  csv(...dates.map((date, n) => `u${n},u@example.edu,,${SSHA},${date}`));

describe('a CSV file', () => {
  const clean = csv(
    `ada,ada@example.edu,"Silva, Jr.","${ARGON2}",2026-11-23`,
    'bo,bo@example.edu,Ng,,',
  );
  const expected = [
    {
      accountName: 'ada',
      email: 'ada@example.edu',
      familyName: 'Silva, Jr.',
      passwordHash: ARGON2,
      passwordChangedAt: '2026-11-23T00:00:00.000Z',
    },
    { accountName: 'bo', email: 'bo@example.edu', familyName: 'Ng' },
  ];

  it.each([
    ['clean', clean],
    ['with CR for line ends and none at the end', clean.trimEnd().replaceAll('\n', '\r')],
    ['with spaces after the commas', clean.replace(/,(?=["2]|bo@|email)/g, ', ')],
    ['with a note in a column of its own', `${clean.replace('\n', ',Note\n')},,,,,Checked\n`],
    ['with spaces after a quote', clean.replaceAll('",', '" ,')],
    ['with its empty last cells left off', clean.replace(',,\n', '\n')],
    ['below a title with a stray quote', `"Accounts, 5' wide\nsep=,\n\n${clean}`],
    [
      'as a German spreadsheet saves it',
      `\ufeffExport;;;;\r\n;;;;\r\nUser Name;E-Mail;Last name;PASSWORD_HASH;Password last changed\r\n` +
        `ada;ada@example.edu;Silva, Jr.;${ARGON2};23.11.2026\r\n;;;;\r\nbo;bo@example.edu;Ng;;\r\n`,
    ],
    [
      'with tabs, in another order',
      `password\tlast_name\tuid\tpwdChangedTime\tmail\n${ARGON2}\tSilva, Jr.\tada\t20261123000000Z\tada@example.edu\n\tNg\tbo\t\tbo@example.edu\n`,
    ],
  ])('is read the same %s', async (_, content) => {
    expect((await read(content)).accounts).toEqual(expected);
  });

  it('has optional columns, and names those that it ignores', async () => {
    const file = await read(
      'username,uid,email,Active,Must change,Public facts,Password history,Hash,Room\n' +
        `ada,1001,ada@example.edu,no,yes,1990-04-01|7000123,${SSHA}|old-secret,${SSHA},B12\n` +
        `bo,1002,bo@example.edu,TRUE,,,,!$6$a$${'.'.repeat(86)},\n` +
        `cy,1003,cy@example.edu,1,,,,*,\n`,
    );
    expect(file.ignoredColumns).toEqual(['uid', 'Room']);
    expect(file.rows[0]).toEqual({
      line: 2,
      warning: expect.stringContaining('1 of its previous passwords'),
      account: {
        accountName: 'ada',
        email: 'ada@example.edu',
        publicFacts: ['1990-04-01', '7000123'],
        passwordHash: SSHA,
        previousPasswordHashes: [SSHA],
        suspended: true,
        changeRequired: true,
      },
    });
    expect(file.accounts[1]).toMatchObject({
      suspended: true,
      passwordHash: `$6$a$${'.'.repeat(86)}`,
    });
    expect(file.accounts[2]).toEqual({ accountName: 'cy', email: 'cy@example.edu' });
  });

  it('reports each bad row with its line and cause, and without its hash', async () => {
    const { rows } = await read(
      `Title\r\n\r\n${csv(
        `a,a@example.edu,"Two\r\nlines",${SSHA}`,
        '',
        `b,b@example.edu,,${ARGON2},2026-11-23`,
        'c,c@example.edu,,Plain-secret-1',
        `d,d@example.edu,,${SSHA},2026-02-30`,
        `,e@example.edu,,${SSHA}`,
        `${SSHA},`,
        'f,f@example.edu',
      )}`,
    );
    const problem = (line: number, cause: string) => ({
      line,
      problem: expect.stringContaining(cause),
    });
    expect(rows).toMatchObject([
      problem(4, 'runs on to line 5'),
      problem(7, 'more cells than the header'),
      problem(8, 'plain text'),
      problem(9, 'not a date'),
      problem(10, 'account name is missing'),
      problem(11, 'email address is missing'),
      { line: 12, account: { accountName: 'f' } },
    ]);
    expect(JSON.stringify(rows)).not.toMatch(/SSHA|argon2id|Plain-secret/);
  });

  it.each([
    ['is empty', ''],
    ['holds no accounts', `${HEADER}\n`],
    ['neither LDIF nor CSV', 'ada,ada@example.edu\n'],
    ['has no email column', 'login,surname\nada,Silva\n'],
    ['has no accountName column', 'mail,surname\nada@example.edu,Silva\n'],
    [
      'mail and E-mail both mean email, and differ on line 2',
      'login,mail,E-mail\na,a@x.edu,b@x.edu',
    ],
    ['could be uid or name', 'uid,name,mail,pass\nada,Silva,a@example.edu,'],
    ['could be name or uid', 'uid,name,mail\n17,ada,a@example.edu'],
    ['line 3 has a quote that is never closed', csv('a,a@example.edu', `b,"${SSHA}`, 'c,c')],
    [
      'line 2 has a quote that is never closed or out of place, or is longer',
      csv(`a,"${'x'.repeat(2 ** 21)}"`),
    ],
    ['Column 3 holds plain passwords', 'login,mail,Password\nada,a@example.edu,Plain-secret-1\n'],
    [
      'Column 4 holds plain passwords',
      `login,mail,hash,Temp pwd\nada,a@example.edu,${SSHA},!secret\n`,
    ],
    ['workbook', 'PK\x03\x04'],
  ])('is refused whole with "%s"', async (cause, content) => {
    const error = await read(content).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ImportFileError);
    expect(error.message).toContain(cause);
    expect(error.message).not.toMatch(/SSHA|secret/);
  });
});

describe('the encoding', () => {
  const western = ['Müller', 'García', 'O’Neil', 'Jääskeläinen', 'Guðríður', 'Émile'];
  const chinese = ['王', '欧阳', '张伟', '刘玥'];
  const familyNames = async (content: Buffer, encoding?: string) =>
    (await read(content, { encoding })).accounts.map((account: any) => account.familyName);

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'gb18030'])(
    '%s is found, marked or not',
    async (encoding) => {
      const names = [...western, ...chinese];
      for (const addBOM of [false, true]) {
        const content = iconv.encode((addBOM ? '\ufeff' : '') + named(...names), encoding);
        expect(await familyNames(content)).toEqual(names);
      }
    },
  );

  it.each([
    ...western.map((name) => [name, 'windows-1252']),
    ...chinese.map((name) => [name, 'gb18030']),
  ])('is told from the one name %s', async (name, encoding) => {
    expect(await familyNames(iconv.encode(named(name), encoding))).toEqual([name]);
  });

  it.each([
    ['Öz', 'windows-1252'],
    ['Петрова', 'windows-1251'],
    ['Michał', 'windows-1250'],
    ['Иванов', 'windows-1251'],
    ['Сорока', 'windows-1251'],
    ['ПЕТРОВ', 'koi8-r'],
    ['Νικολάου', 'windows-1253'],
    ['김민준', 'euc-kr'],
    ['田中', 'shift_jis'],
    ['佐藤', 'euc-jp'],
    ['陳大文', 'big5'],
    ['محمد', 'windows-1256'],
  ])('is asked for where %s could be misread', async (name, encoding) => {
    const content = iconv.encode(named('Ng', name), encoding);
    await expect(read(content)).rejects.toThrow(/Line 3 .* ambiguous.* --encoding/);
    expect(await familyNames(content, encoding)).toEqual(['Ng', name]);
  });

  it('is never guessed for UTF-8 with a stray byte, and damage costs only its row', async () => {
    const content = Buffer.concat([
      Buffer.from(named('Müller')),
      Buffer.from('b,b@example.edu,Zo\xeb\n', 'latin1'),
    ]);
    await expect(read(content)).rejects.toThrow('--encoding');
    expect((await read(content, { encoding: 'utf-8' })).accounts).toMatchObject([
      { familyName: 'Müller' },
      { line: 3, problem: expect.stringContaining('damaged characters') },
    ]);
  });
});

describe('the order of day and month', () => {
  const firstDate = async (content: string, dateOrder?: 'dmy' | 'mdy') =>
    ((await read(content, { dateOrder })).accounts[0] as any).passwordChangedAt.slice(0, 10);

  it('is learnt from any row', async () => {
    expect(await firstDate(dated('01/02/2026', '23/11/2026'))).toBe('2026-02-01');
    expect(await firstDate(dated('01/02/2026', '11/23/2026'))).toBe('2026-01-02');
  });

  it('is not needed for dots, or where both readings agree', async () => {
    expect(await firstDate(dated('01.02.2026', '03/03/2026'))).toBe('2026-02-01');
  });

  it('is asked for where no row tells it, or rows disagree', async () => {
    await expect(read(dated('01/02/2026'))).rejects.toThrow(/01\/02\/2026 on line 2.*--date-order/);
    await expect(read(dated('23/11/2026', '11/23/2026'))).rejects.toThrow('--date-order');
    expect(await firstDate(dated('01/02/2026'), 'mdy')).toBe('2026-01-02');
    expect(await firstDate(dated('01/02/2026'), 'dmy')).toBe('2026-02-01');
  });
});

describe('properties', () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'aZ "\',;|é王🌲'), maxLength: 12 })
    .map((text) => `N${text}n`);

  it('any names come back as written, on the right lines, however the file is saved', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(name, { minLength: 1, maxLength: 5 }),
        fc.constantFrom(',', ';', '\t'),
        fc.constantFrom('\n', '\r\n'),
        fc.constantFrom('utf-8', 'utf-16le', 'utf-16be'),
        async (names, delimiter, record_delimiter, encoding) => {
          const table = names.map((familyName, n) => [`u${n}`, familyName, 'u@example.edu']);
          const text = stringify([['login', 'surname', 'mail'], ...table], {
            delimiter,
            record_delimiter,
          });
          expect((await read(iconv.encode(text, encoding, { addBOM: true }))).rows).toMatchObject(
            names.map((familyName, n) => ({ line: n + 2, account: { familyName } })),
          );
        },
      ),
      { seed: 7, numRuns: 60 },
    );
  });

  it('a damaged file gives every row that it counted, or a clear error', async () => {
    const good = Buffer.from(
      csv(`a,a@example.edu,Müller,"${ARGON2}",1/2/2026`, `b,b@example.edu,,${SSHA},23/1/2026`),
    );
    const junk = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc.constantFrom(...'",\n').map((c) => Buffer.from(c)),
    );
    await fc.assert(
      fc.asyncProperty(fc.nat(good.length), fc.nat(8), junk, async (at, cut, bytes) => {
        const damaged = Buffer.concat([good.subarray(0, at), bytes, good.subarray(at + cut)]);
        await read(damaged).then(
          (file) => expect(file.rows).toHaveLength(file.rowCount),
          (error) => expect(error).toBeInstanceOf(ImportFileError),
        );
      }),
      { seed: 7, numRuns: 150 },
    );
  });
});

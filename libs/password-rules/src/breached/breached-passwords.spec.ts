import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeRangeFolder } from '../testing/range-folder';
import { BreachedPasswords } from './breached-passwords';

const folder = mkdtempSync(join(tmpdir(), 'breached-'));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function fileOf(content: string | Buffer) {
  const path = join(folder, `${files++}.txt`);
  writeFileSync(path, content);
  return path;
}

async function found(content: string | Buffer, passwords: string[]) {
  const breached = await BreachedPasswords.open(fileOf(content));
  const answers = await Promise.all(passwords.map((password) => breached.has(password)));
  await breached.close();
  return passwords.filter((_, index) => answers[index]);
}

const numbered = (prefix: string, length: number) =>
  Array.from({ length }, (_, n) => `${prefix}${n}`);
const hashLines = (passwords: string[], algorithm = 'sha1') =>
  passwords
    .map(
      (password, n) =>
        `${createHash(algorithm).update(password).digest('hex').toUpperCase()}:${7 ** (n % 9)}`,
    )
    .sort();
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('a plain list', () => {
  const listed = ['first', 'Grüße-2026', ' spaced ', '密码🌲', '#hash:12', 'last'];

  it.each([
    ['LF', `${listed.join('\n')}\n`],
    ['CRLF, a BOM and no final newline', `\ufeff${listed.join('\r\n')}`],
    ['CR and empty lines', listed.join('\r\r')],
    ['decomposed accents', listed.join('\n').normalize('NFD')],
    ['UTF-16', utf16(listed.join('\r\n'))],
    ['big-endian UTF-16', utf16(listed.join('\r\n')).swap16()],
  ])('is read exactly with %s', async (_, content) => {
    expect(await found(content, [...listed, 'First', 'spaced', 'las', ''])).toEqual(listed);
  });

  it('reads a padded line both with and without its padding', async () => {
    expect(await found('one  \ntwo\t', ['one  ', 'one', 'two', 'two '])).toEqual([
      'one  ',
      'one',
      'two',
    ]);
  });

  it('takes a line that is not UTF-8 as Windows-1252', async () => {
    const content = Buffer.concat([Buffer.from('Grüße\n'), Buffer.from('caf\xe9\x80\n', 'latin1')]);
    expect(await found(content, ['Grüße', 'café€'])).toEqual(['Grüße', 'café€']);
  });

  it.each([Buffer.from, utf16])('loses no line between chunks', async (encode) => {
    const many = numbered('密🌲', 20_000);
    expect(await found(encode(many.join('\r\n')), [...many, ...numbered('x', 20_000)])).toEqual(
      many,
    );
  });
});

describe('sorted SHA-1 hashes', () => {
  it.each([1, 2, 23, 24, 47, 600])('finds each of %i lines and nothing else', async (count) => {
    const listed = numbered('leaked', count);
    const content = `${hashLines(listed).join('\r\n')}\r\n`;
    expect(await found(content, [...listed, ...numbered('safe', 50)])).toEqual(listed);
  });

  it.each<[string, (lines: string[]) => string]>([
    ['a BOM and no final newline', (lines) => `\ufeff${lines.join('\n')}`],
    ['small letters', (lines) => lines.join('\n').toLowerCase()],
    ['long gaps', (lines) => lines.join('\n'.repeat(1500))],
    ['no counts', (lines) => lines.join('\n').replace(/:\d+/g, '')],
    ['empty lines', (lines) => `\n${lines.join('\r\n\r\n')}\n\n\n`],
  ])('is read with %s', async (_, write) => {
    const listed = numbered('leaked', 100);
    expect(await found(write(hashLines(listed)), [...listed, 'safe'])).toEqual(listed);
  });

  it.each<[string, number, (n: number) => string]>([
    ['evenly spread', 6, (n) => createHash('sha1').update(`other${n}`).digest('hex')],
    ['all at the start', 22, (n) => n.toString(16).padStart(40, '0')],
    ['all at the end', 22, (n) => n.toString(16).padStart(40, 'f')],
  ])('among 50,000 others that are %s, takes at most %i reads', async (_, most, other) => {
    const listed = numbered('leaked', 100);
    const others = Array.from({ length: 50_000 }, (_, n) => other(n).toUpperCase());
    const path = fileOf([...hashLines(listed), ...others].sort().join('\n'));
    const breached = await BreachedPasswords.open(path);
    const read = jest.spyOn(breached['file']!, 'read');
    for (const password of [...listed, ...numbered('safe', 100)]) {
      read.mockClear();
      expect(await breached.has(password)).toBe(listed.includes(password));
      expect(read.mock.calls.length).toBeLessThanOrEqual(most);
    }
    await breached.close();
  });

  it('finds a password that leaked in the other normal form', async () => {
    expect(await found(hashLines(['cafe\u0301']).join(), ['caf\u00e9'])).toEqual(['caf\u00e9']);
  });
});

describe('a folder of ranges', () => {
  const listed = ['leaked', 'cafe\u0301'];
  const download = () => writeRangeFolder(join(folder, `${files++}`), listed, ['safe']);

  it('finds what it lists, in either normal form, and takes a count of 0 for padding', async () => {
    const breached = await BreachedPasswords.open(download());
    const answers = ['leaked', 'cafe\u0301', 'caf\u00e9', 'safe'].map((each) => breached.has(each));
    expect(await Promise.all(answers)).toEqual([true, true, true, false]);
    await breached.close();
  });

  it('clears no password whose range has gone', async () => {
    const breached = await BreachedPasswords.open(download());
    await expect(breached.has('elsewhere')).rejects.toThrow(/has no \w{5}\.txt/);
  });

  it.each([
    ['unfinished', undefined, /has no FFFFF.txt; let the Pwned Passwords downloader finish/],
    ['emptied', '', /FFFFF.txt is empty/],
    ['NTLM', `${'A'.repeat(27)}:3`, /NTLM/],
    ['an error page', '<html>', /FFFFF.txt is not a range/],
  ])('is refused when %s', async (_, content, reason) => {
    const path = download();
    rmSync(join(path, 'FFFFF.txt'));
    if (content !== undefined) writeFileSync(join(path, 'FFFFF.txt'), content);
    await expect(BreachedPasswords.open(path)).rejects.toThrow(reason);
  });
});

describe('a file that cannot be used', () => {
  const lines = hashLines(numbered('leaked', 20_000));

  it.each([
    ['empty', '', /it is empty/],
    ['only line ends', '\ufeff\r\n\r\n', /it is empty/],
    ['in reverse order', lines.slice(0, 3).reverse().join('\n'), /not sorted/],
    ['two sorted files joined', [...lines, ...lines].join('\n'), /not sorted/],
    ['added to at its end', [...lines, lines[5]].join('\n'), /not sorted/],
    ['cut short', lines.join('\n').slice(0, -25), /byte \d+ is not SHA1:count/],
    ['under a heading', `hash,count\n${lines[0]}`, /byte 0 is not SHA1:count/],
    ['NTLM', hashLines(['a', 'b'], 'md5').join('\n'), /NTLM/],
    ['one range of the download', lines[0]!.slice(5), /hashes of 35 digits/],
    ['hashes in UTF-16', utf16(lines.join('\n')), /save it as UTF-8/],
    ['UTF-16 without a mark', Buffer.from('secret\n', 'utf16le'), /not text/],
    ['compressed', gzipSync('secret\n'), /unpack it/],
  ])('is refused when %s', async (_, content, reason) => {
    await expect(BreachedPasswords.open(fileOf(content))).rejects.toThrow(reason);
  });

  it('is refused when missing, by name', async () => {
    await expect(BreachedPasswords.open(join(folder, 'none'))).rejects.toThrow(
      /none: it does not exist/,
    );
  });

  it('is refused when a plain list is over the limit', async () => {
    const path = fileOf('secret\n'.repeat(1000));
    truncateSync(path, 256 * 2 ** 20 + 1);
    await expect(BreachedPasswords.open(path)).rejects.toThrow(/256 MiB/);
  });
});

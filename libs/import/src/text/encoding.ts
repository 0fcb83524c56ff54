import iconv from 'iconv-lite';
import { ImportFileError } from '../import-file-error';
import { holdsChineseNames } from './chinese';
import { readChunks, readText } from './lines';

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
  ['84319533', 'gb18030'],
] as const;

/** Zip (xlsx, ods), the older Excel format, and gzip. */
const PACKED = /^(?:504b0304|d0cf11e0|1f8b)/;

/** Nothing in a file names its code page, so each is judged by what real names never look like. */
const SIGNS_OF_MISREADING = {
  'windows-1252': anyOf(
    // Three accented letters in a row, or a word that has nothing else.
    /[À-ž]{3}|(?<![A-Za-zÀ-ž])[¡-ž]{2}(?![A-Za-z])/,
    // An accented capital after a small letter.
    /[a-zß-ÿ][À-ÞŒŠŽŸ]/,
    // A symbol that touches a letter.
    /[A-Za-zÀ-ž][¢-©¬-³µ-¹¼-¾×÷ƒ†‡ˆ‰˜‚]|[¢-©¬-³µ-¹¼-¾×÷ƒ†‡ˆ‰˜‚][A-Za-zÀ-ž]/,
  ),
  gb18030: anyOf(
    // A Chinese character inside a Latin word, or one from the private use area.
    /[a-z][\u3400-\u9fff]|[\u3400-\u9fff][a-z]|\b[A-Z][\u3400-\u9fff](?![\u3400-\u9fff])/,
    /[\ue000-\uf8ff]/,
  ),
};

/** The share of non-ASCII passages that may look misread in the right code page. */
const TOLERANCE = 0.02;

/** A byte-order mark decides first, then the caller's choice, then the bytes themselves. */
export async function chooseEncoding(path: string, chosen?: string): Promise<string> {
  if (chosen !== undefined && !iconv.encodingExists(chosen)) {
    throw new ImportFileError(
      '--encoding names no known encoding. Try utf-8, utf-16le, windows-1252 or gb18030.',
    );
  }
  const start = await firstChunk(path);
  const signature = start.toString('hex', 0, 4);
  if (PACKED.test(signature)) {
    throw new ImportFileError(
      'The file is a workbook or an archive. Save it as CSV, or unpack it.',
    );
  }
  const marked = BYTE_ORDER_MARKS.find(([mark]) => signature.startsWith(mark))?.[1];
  const known = marked ?? chosen ?? unmarkedUtf16(start);
  if (known) return known;
  const line = await firstLineThatIsNotUtf8(path);
  return line === undefined ? 'utf-8' : codePage(path, line);
}

async function firstChunk(path: string): Promise<Buffer> {
  for await (const chunk of readChunks(path)) return chunk;
  return Buffer.alloc(0);
}

/** In UTF-16 every ASCII character has a zero byte, always on the same side. */
function unmarkedUtf16(start: Buffer): string | undefined {
  const zeros = (side: number): number =>
    start.filter((byte, index) => byte === 0 && index % 2 === side).length;
  if (zeros(1) > start.length / 8) return 'utf-16le';
  return zeros(0) > start.length / 8 ? 'utf-16be' : undefined;
}

async function firstLineThatIsNotUtf8(path: string): Promise<number | undefined> {
  const strict = new TextDecoder('utf-8', { fatal: true });
  let line = 1;
  let chunk: Buffer = Buffer.alloc(0);
  try {
    for await (chunk of readChunks(path)) line += breaksIn(strict.decode(chunk, { stream: true }));
    chunk = Buffer.alloc(0);
    strict.decode();
    return undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    // The chunk may begin with the end of a good character.
    return line + breaksIn(/^\ufffd*[^\ufffd]*/.exec(chunk.toString())?.[0] ?? '');
  }
}

async function codePage(path: string, line: number): Promise<string> {
  const fitting: string[] = [];
  for (const [encoding, signs] of Object.entries(SIGNS_OF_MISREADING)) {
    if (await readsWell(readText(path, encoding), signs)) fitting.push(encoding);
  }
  const only = fitting.length === 1 && fitting[0];
  if (only && (only !== 'gb18030' || (await holdsChineseNames(path)))) return only;
  throw new ImportFileError(
    `Line ${line} is not UTF-8, and the file's encoding is ambiguous. ` +
      'Name it with --encoding, such as --encoding windows-1252, windows-1251, gb18030 or euc-kr.',
  );
}

async function readsWell(chunks: AsyncIterable<string>, signs: RegExp): Promise<boolean> {
  let [passages, misread] = [0, 0];
  for await (const text of chunks) {
    if (text.includes('\ufffd')) return false;
    passages += text.match(/[\x80-\uffff]+/g)?.length ?? 0;
    misread += text.match(signs)?.length ?? 0;
  }
  return misread <= passages * TOLERANCE;
}

function breaksIn(text: string): number {
  return text.split('\n').length - 1;
}

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map((pattern) => pattern.source).join('|'), 'g');
}

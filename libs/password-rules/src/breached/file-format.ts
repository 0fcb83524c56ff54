import type { FileHandle } from 'node:fs/promises';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

interface FileFormat {
  readonly content: 'sha1' | 'plain';
  readonly encoding: Encoding;
  /** Where the text begins, after any byte-order mark. */
  readonly start: number;
}

const HEAD_BYTES = 4096;
const BYTE_ORDER_MARKS: readonly (readonly [string, Encoding])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
/** gzip, zip, 7z, xz, zstd and bzip2. */
const ARCHIVE = /^(1f8b|504b0304|377abcaf|fd377a58|28b52ffd|425a683.314159)/;
/** Loose on purpose: a mangled hash file that passed for a plain list would refuse nothing. */
const HASH_LINE = /^\W*([0-9a-f]{32,})(\W+\d+)?\W*$/i;

/** Tells a hash file from a plain list by its first lines, and refuses anything else. */
export async function detectFormat(file: FileHandle): Promise<FileFormat> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
  const signature = buffer.toString('hex', 0, 8);
  if (ARCHIVE.test(signature)) throw new Error('it is compressed; unpack it first');

  const marked = BYTE_ORDER_MARKS.find(([bytes]) => signature.startsWith(bytes));
  const [mark, encoding] = marked ?? ['', 'utf-8'];
  const start = mark.length / 2;
  const head = new TextDecoder(encoding).decode(buffer.subarray(start, bytesRead));
  if (head.includes('\0')) {
    throw new Error('it is not text in UTF-8, or in UTF-16 with a byte-order mark');
  }

  const lines = head.split(/[\r\n]+/).filter((line) => line !== '');
  const hashes = lines.flatMap((line) => HASH_LINE.exec(line)?.[1] ?? []);
  const [hash] = hashes;
  if (hash === undefined || hashes.length < lines.length / 2) {
    return { content: 'plain', encoding, start };
  }
  if (hash.length !== 40) {
    const kind = hash.length === 32 ? 'NTLM hashes' : `hashes of ${hash.length} digits`;
    throw new Error(`it holds ${kind}; name the whole SHA-1 download, as a file or a folder`);
  }
  if (encoding !== 'utf-8') throw new Error('it holds SHA-1 hashes in UTF-16; save it as UTF-8');
  return { content: 'sha1', encoding, start };
}

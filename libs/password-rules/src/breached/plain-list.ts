import { isUtf8 } from 'node:buffer';
import type { FileHandle } from 'node:fs/promises';
import { decode } from 'iconv-lite';
import { normalise } from '../shape';
import type { Encoding } from './file-format';

const MAX_MIB = 256;
const MAX_PASSWORDS = 16_000_000;
/** Longer than any password that a policy can allow. */
const MAX_LINE = 8192;
const CHUNK_BYTES = 64 * 1024;
const TOO_LARGE =
  `a plain list may have ${MAX_MIB} MiB and ${MAX_PASSWORDS / 1e6} million passwords at most; ` +
  'use sorted SHA-1 hashes for more';

/** One password a line, held as sorted fingerprints of eight bytes each. */
export class PlainList {
  private constructor(private readonly fingerprints: Float64Array) {}

  static async load(
    file: FileHandle,
    start: number,
    size: number,
    encoding: Encoding,
  ): Promise<PlainList> {
    if (size > MAX_MIB * 2 ** 20) throw new Error(TOO_LARGE);
    // Counting first saves growing the array, which would double the peak of memory.
    let count = 0;
    for await (const lines of readLines(file, start, encoding)) count += lines.length;
    if (count === 0) throw new Error('it is empty');
    if (count > MAX_PASSWORDS) throw new Error(TOO_LARGE);

    const fingerprints = new Float64Array(count);
    let next = 0;
    for await (const lines of readLines(file, start, encoding)) {
      for (const line of lines) {
        fingerprints[next++] = fingerprint(encoding === 'utf-8' ? decodeBytes(line) : line);
      }
    }
    return new PlainList(fingerprints.sort());
  }

  has(password: string): boolean {
    const wanted = fingerprint(password);
    let low = 0;
    for (let high = this.fingerprints.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((this.fingerprints[middle] ?? Infinity) < wanted) low = middle + 1;
      else high = middle;
    }
    return this.fingerprints[low] === wanted;
  }
}

/** Yields the passwords of each chunk. Unless the file is UTF-16, each character is one byte. */
async function* readLines(
  file: FileHandle,
  start: number,
  encoding: Encoding,
): AsyncGenerator<string[]> {
  const utf16 = encoding === 'utf-8' ? undefined : new TextDecoder(encoding);
  const buffer = Buffer.alloc(CHUNK_BYTES);
  let unfinished = '';
  for (let position = start; ;) {
    const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, position);
    if (bytesRead === 0) break;
    position += bytesRead;
    const chunk = buffer.subarray(0, bytesRead);
    const text = utf16?.decode(chunk, { stream: true }) ?? chunk.toString('latin1');
    const lines = (unfinished + text).split(/[\r\n]+/);
    unfinished = lines.pop()?.slice(0, MAX_LINE) ?? '';
    yield passwordsIn(lines);
  }
  yield passwordsIn([unfinished]);
}

/** Spaces at the end of a line may be the password's or an editor's, so both readings count. */
function passwordsIn(lines: readonly string[]): string[] {
  const unpadded = lines
    .filter((line) => line.endsWith(' ') || line.endsWith('\t'))
    .map((line) => line.replace(/(?<![ \t])[ \t]+$/, ''));
  return [...lines, ...unpadded].filter((line) => line !== '');
}

/** Leaked lists mix encodings line by line. A wrong guess only refuses one more odd password. */
function decodeBytes(line: string): string {
  if (!/[\x80-\xff]/.test(line)) return line;
  const bytes = Buffer.from(line, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : decode(bytes, 'windows-1252');
}

/** 53 bits from two multiplicative hashes. The list is public, so speed beats secrecy here. */
function fingerprint(password: string): number {
  const text = normalise(password);
  let low = 0x811c9dc5;
  let high = 0x1b873593;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high ^ low, 0x85ebca6b);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

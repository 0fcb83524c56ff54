import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { ImportFileError } from '../import-file-error';

/** Room for a photograph in an LDIF file that was written without folding. */
const MAX_LINE_LENGTH = 16 * 1024 * 1024;

/** Reads the file from its start each time, and gives its lines a chunk at a time. */
export type LineSource = () => AsyncGenerator<string[]>;

export function readChunks(path: string): AsyncIterable<Buffer> {
  return createReadStream(path);
}

/** Decodes the file, without its byte-order mark. Bytes that do not fit become U+FFFD. */
export async function* readText(path: string, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding, { stripBOM: true });
  for await (const chunk of readChunks(path)) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

export async function* splitLines(chunks: AsyncIterable<string>): AsyncGenerator<string[]> {
  let unfinished = '';
  let afterReturn = false;
  let count = 0;
  for await (const chunk of chunks) {
    if (chunk === '') continue;
    const text: string = afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    afterReturn = text.endsWith('\r');
    const lines = text.split(/\r\n|\n|\r/);
    lines[0] = unfinished + (lines[0] ?? '');
    if (lines[0].length > MAX_LINE_LENGTH) {
      throw new ImportFileError(`Line ${count + 1} is longer than 16 MiB.`);
    }
    unfinished = lines.pop() ?? '';
    count += lines.length;
    if (lines.length > 0) yield lines;
  }
  if (unfinished !== '') yield [unfinished];
}

import { UnreadableInputError } from '../unreadable-input';
import { MAX_LINE_LENGTH } from './format';

export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface Line {
  /** Counts from 1, blank lines included, as an editor does. */
  readonly number: number;
  /** Null for a line over the limit, which is never held whole. */
  readonly text: string | null;
}

const SNIFFED_BYTES = 2;

/** Every file read here starts with ASCII, so a zero byte reveals UTF-16 that has no BOM. */
function decoderFor([first, second]: Uint8Array): InstanceType<typeof TextDecoder> {
  if ((first === 0x1f && second === 0x8b) || (first === 0x50 && second === 0x4b)) {
    throw new UnreadableInputError('The file is compressed. Unpack it first.');
  }
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le');
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be');
  return new TextDecoder('utf-8');
}

/** Decodes UTF-8 or UTF-16, and drops a byte-order mark. */
export async function* textOf(bytes: Bytes): AsyncIterable<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let start = Buffer.alloc(0);
  for await (const chunk of bytes) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
    } else if ((start = Buffer.concat([start, chunk])).length >= SNIFFED_BYTES) {
      decoder = decoderFor(start);
      yield decoder.decode(start, { stream: true });
    }
  }
  yield decoder ? decoder.decode() : start.toString();
}

/** The lines that are not blank, a batch at a time. They may end in LF, CRLF or CR. */
export async function* linesOf(bytes: Bytes): AsyncIterable<Line[]> {
  let number = 0;
  let open: string | null = '';
  let afterReturn = false;
  const extend = (part: string): void => {
    open = open === null || open.length + part.length > MAX_LINE_LENGTH ? null : open + part;
  };
  const close = (): Line[] => {
    const line = { number: ++number, text: open };
    open = '';
    return line.text?.trim() === '' ? [] : [line];
  };

  for await (const text of textOf(bytes)) {
    if (text === '') continue;
    const parts = (afterReturn && text.startsWith('\n') ? text.slice(1) : text).split(/\r\n?|\n/);
    afterReturn = text.endsWith('\r');
    yield parts.flatMap((part, index) => {
      extend(part);
      return index < parts.length - 1 ? close() : [];
    });
  }
  yield close();
}

import { isUtf8 } from 'node:buffer';
import { BerReader, BerWriter } from 'ldapts';

export const TAGS = {
  boolean: 0x01,
  integer: 0x02,
  string: 0x04,
  enumerated: 0x0a,
  sequence: 0x30,
  set: 0x31,
} as const;

/** The bytes are not LDAP, so nothing after them can be trusted either. */
export class MalformedError extends Error {}

/** Returns undefined for bad UTF-8, as a lenient decoder would make different passwords equal. */
export function textOf(bytes: Buffer): string | undefined {
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

/** The whole size of the message that `bytes` begin with, as soon as its header has come. */
export function sizeOfMessage(bytes: Buffer): number | undefined {
  const reader = new BerReader(bytes);
  if (strictly(() => reader.readSequence(TAGS.sequence)) === null) return undefined;
  return reader.offset + (reader.length >>> 0);
}

/** Reads the children of one BER element. Throws if one is missing or overruns its parent. */
export class Elements {
  private readonly reader: BerReader;

  constructor(bytes: Buffer) {
    this.reader = new BerReader(bytes);
  }

  /** This is undefined when no element is left. */
  get nextTag(): number | undefined {
    return this.reader.peek() ?? undefined;
  }

  bytes(tag: number = TAGS.string): Buffer {
    return this.present(() => this.reader.readString(tag, true));
  }

  optional(tag: number): Buffer | undefined {
    return this.nextTag === tag ? this.bytes(tag) : undefined;
  }

  /** Reads an attribute's or control's name. Bad UTF-8 only makes it an unknown name. */
  name(tag: number = TAGS.string): string {
    return this.bytes(tag).toString();
  }

  /** LDAP has no negative number. */
  number(tag: number = TAGS.integer): number {
    const value = this.present(() => this.reader.readTag(tag));
    if (value < 0 || this.reader.length === 0) throw new MalformedError('A number is not valid.');
    return value;
  }

  boolean(tag: number = TAGS.boolean): boolean {
    const bytes = this.bytes(tag);
    if (bytes.length !== 1) throw new MalformedError('A boolean is not valid.');
    return bytes[0] !== 0;
  }

  within(tag: number = TAGS.sequence): Elements {
    return new Elements(this.bytes(tag));
  }

  rest<T>(read: (elements: Elements) => T): T[] {
    const all: T[] = [];
    while (this.nextTag !== undefined) all.push(read(this));
    return all;
  }

  private present<T>(read: () => T | null): T {
    const value = strictly(read);
    // The library reads a length of 2 GiB or more as negative, and would step backwards.
    if (value === null || this.reader.length < 0) throw new MalformedError('A part is missing.');
    return value;
  }
}

function strictly<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new MalformedError('The encoding is not valid.', { cause });
  }
}

export class Writer extends BerWriter {
  within(tag: number, write: () => void): this {
    this.startSequence(tag);
    write();
    this.endSequence();
    return this;
  }
}

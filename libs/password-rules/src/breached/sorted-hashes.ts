import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';

const LINE = /^([0-9a-f]{40})(:\d+)?\s*$/i;
/** Many lines, and still one small read. */
const WINDOW_BYTES = 1024;
const SAMPLES = 256;

/** A download hashes the bytes that leaked, and those may be in either normal form. */
export function sha1Forms(password: string): string[] {
  const forms = new Set([password, password.normalize('NFC'), password.normalize('NFD')]);
  return Array.from(forms, (form) => createHash('sha1').update(form).digest('hex'));
}

/** The Pwned Passwords download as one file: `SHA1:count` lines in order, searched on disk. */
export class SortedHashes {
  private constructor(
    private readonly file: FileHandle,
    private readonly start: number,
    private readonly size: number,
  ) {}

  static async open(file: FileHandle, start: number, size: number): Promise<SortedHashes> {
    const hashes = new SortedHashes(file, start, size);
    await hashes.checkOrder();
    return hashes;
  }

  async has(password: string): Promise<boolean> {
    for (const hash of sha1Forms(password)) if (await this.holds(hash)) return true;
    return false;
  }

  /** The wanted line, if there is one, always begins in [low, high). */
  private async holds(wanted: string): Promise<boolean> {
    let low = this.start;
    let high = this.size;
    while (high - low > WINDOW_BYTES) {
      const middle = Math.floor((low + high) / 2);
      const [first] = await this.hashesFrom(middle);
      if (first === undefined || first > wanted) high = middle;
      else low = middle;
    }
    return (await this.hashesFrom(low)).includes(wanted);
  }

  /** Reading tens of gigabytes would delay the start by minutes, so this samples, ends included. */
  private async checkOrder(): Promise<void> {
    const last = Math.max(this.start, this.size - WINDOW_BYTES);
    const step = Math.max(WINDOW_BYTES, Math.ceil((last - this.start) / SAMPLES));
    let previous = '';
    let readTo = this.start;
    for (let sample = this.start; readTo < this.size; sample += step) {
      const position = Math.max(readTo, Math.min(sample, last));
      for (const hash of await this.hashesFrom(position)) {
        if (hash < previous) {
          throw new Error('it is not sorted by hash; download it ordered by hash, not by count');
        }
        previous = hash;
      }
      readTo = position + WINDOW_BYTES;
    }
  }

  /** The hashes of the lines that begin within one window from `position`. */
  private async hashesFrom(position: number): Promise<string[]> {
    // One byte earlier tells whether a line begins here; one window further finishes the last.
    const from = Math.max(this.start, position - 1);
    const buffer = Buffer.alloc(2 * WINDOW_BYTES);
    const { bytesRead } = await this.file.read(buffer, 0, buffer.length, from);
    const hashes: string[] = [];
    let offset = from;
    for (const line of buffer.toString('latin1', 0, bytesRead).split(/[\r\n]/)) {
      if (offset >= position && offset < position + WINDOW_BYTES && line.trim() !== '') {
        const hash = LINE.exec(line)?.[1];
        if (hash === undefined) throw new Error(`the line at byte ${offset} is not SHA1:count`);
        hashes.push(hash.toLowerCase());
      }
      offset += line.length + 1;
    }
    return hashes;
  }
}

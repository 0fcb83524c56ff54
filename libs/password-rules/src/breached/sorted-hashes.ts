import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { normalForm } from '@passledger/domain';

const LINE = /^([0-9a-f]{40})(:\d+)?\s*$/i;
/** A window holds many lines, and is still one small read. */
const WINDOW_BYTES = 1024;
const SAMPLES = 256;
/** Five estimates find a line in the full download. After this many, we bisect instead. */
const MAX_ESTIMATES = 8;

/** A download hashes the bytes that leaked, and those may be in either normal form. */
export function sha1Forms(password: string): string[] {
  const forms = new Set([password, normalForm(password, 'NFC'), normalForm(password, 'NFD')]);
  return Array.from(forms, (form) => createHash('sha1').update(form).digest('hex'));
}

/** Where a hash lies among all that there can be, from 0 to 1. */
function rankOf(hash: string): number {
  return parseInt(hash.slice(0, 12), 16) / 16 ** 12;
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

  /**
   * An interpolation search, because each read may wait for a thread that is busy hashing. It falls
   * back to bisection. The wanted line, if there is one, always begins in [low.at, high.at).
   */
  private async holds(wanted: string): Promise<boolean> {
    let low = { at: this.start, rank: 0 };
    let high = { at: this.size, rank: 1 };
    for (let reads = 0; high.at - low.at > WINDOW_BYTES; reads++) {
      const canEstimate = reads < MAX_ESTIMATES && high.rank > low.rank;
      const share = canEstimate ? (rankOf(wanted) - low.rank) / (high.rank - low.rank) : 0.5;
      const at = low.at + Math.floor(share * (high.at - low.at - WINDOW_BYTES));
      let hashes: string[] = [];
      let end = at;
      // This loops more than once only if a window holds nothing but empty lines.
      for (; hashes.length === 0 && end < high.at; end += WINDOW_BYTES) {
        hashes = await this.hashesFrom(end);
      }
      const [first, last] = [hashes[0], hashes.at(-1)];
      if (first === undefined || last === undefined) high = { at, rank: high.rank };
      else if (first > wanted) high = { at, rank: rankOf(first) };
      else if (last < wanted) low = { at: end, rank: rankOf(last) };
      else return hashes.includes(wanted);
    }
    return (await this.hashesFrom(low.at)).includes(wanted);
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

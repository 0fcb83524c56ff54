import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PAGE = 4096;

/**
 * A temporary file behind a cache of a fixed size. Bytes that were never written read as zero. The
 * file is made only when the cache overflows, so a small log needs no disk.
 */
export class PagedFile {
  private readonly cache: Buffer;
  /** Which page each frame of the cache holds. Page `n` can only be in frame `n % frames`. */
  private readonly pages: Float64Array;
  private readonly changed: Uint8Array;
  private descriptor: number | undefined;
  private pagesOnDisk = 0;

  constructor(cacheBytes: number) {
    const frames = Math.ceil(cacheBytes / PAGE);
    this.cache = Buffer.alloc(frames * PAGE);
    this.pages = Float64Array.from({ length: frames }, (_, frame) => frame);
    this.changed = new Uint8Array(frames);
  }

  /** The result may be a view of the cache, so use it before the next call. */
  read(position: number, length: number): Buffer {
    if ((position % PAGE) + length <= PAGE) {
      const start = this.load(position);
      return this.cache.subarray(start, start + length);
    }
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length;) {
      const start = this.load(position + done);
      done += this.cache.copy(bytes, done, start, start + PAGE - (start % PAGE));
    }
    return bytes;
  }

  write(position: number, bytes: Buffer): void {
    for (let done = 0; done < bytes.length;) {
      const start = this.load(position + done);
      this.changed[Math.floor(start / PAGE)] = 1;
      done += bytes.copy(this.cache, start, done, done + PAGE - (start % PAGE));
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** Brings a position's page into the cache, and returns where that position is in the cache. */
  private load(position: number): number {
    const page = Math.floor(position / PAGE);
    const frame = page % this.pages.length;
    const start = frame * PAGE;
    const held = this.pages[frame] ?? page;
    if (held !== page) {
      this.descriptor ??= openTemporaryFile();
      if (this.changed[frame]) this.save(this.descriptor, start, held);
      if (page >= this.pagesOnDisk) this.cache.fill(0, start, start + PAGE);
      else if (readSync(this.descriptor, this.cache, start, PAGE, page * PAGE) < PAGE)
        throw new Error('A temporary file was cut short.');
      this.pages[frame] = page;
      this.changed[frame] = 0;
    }
    return start + (position % PAGE);
  }

  private save(descriptor: number, start: number, page: number): void {
    try {
      for (let done = 0; done < PAGE;)
        done += writeSync(descriptor, this.cache, start + done, PAGE - done, page * PAGE + done);
    } catch (cause) {
      throw noRoom(cause);
    }
    this.pagesOnDisk = Math.max(this.pagesOnDisk, page + 1);
  }
}

/** The file loses its name at once, so it disappears however the process ends. */
function openTemporaryFile(): number {
  // These are the places that SQLite tries, so one setting moves all of the service's temporary
  // files. /var/tmp comes before /tmp, which is often held in memory.
  const { SQLITE_TMPDIR, TMPDIR } = process.env;
  let failure: unknown;
  for (const folder of [SQLITE_TMPDIR, TMPDIR, '/var/tmp', tmpdir(), '.']) {
    if (!folder) continue;
    try {
      const path = join(folder, `passledger-${randomUUID()}`);
      const descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
      return descriptor;
    } catch (cause) {
      failure ??= cause;
    }
  }
  throw noRoom(failure);
}

function noRoom(cause: unknown): Error {
  const why = (cause as Error).message;
  return new Error(`Cannot write a temporary file (${why}). Set TMPDIR to a folder with room.`, {
    cause,
  });
}

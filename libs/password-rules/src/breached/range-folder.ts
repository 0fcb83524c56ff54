import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sha1Forms } from './sorted-hashes';

const PREFIX_DIGITS = 5;
const LAST_RANGE = 16 ** PREFIX_DIGITS - 1;
const SAMPLES = 16;
const LINE = /^([0-9A-F]{35})(?::(\d+))?$/;
const NTLM_LINE = /^[0-9A-F]{27}:/;

/** The Pwned Passwords folder: `21BD1.txt` has the rest of each hash that begins with 21BD1. */
export class RangeFolder {
  private constructor(private readonly folder: string) {}

  /** Listing a million files would delay the start, so this samples them, ends included. */
  static async open(folder: string): Promise<RangeFolder> {
    const ranges = new RangeFolder(folder);
    for (let sample = 0; sample < SAMPLES; sample++) {
      const range = Math.round((sample * LAST_RANGE) / (SAMPLES - 1));
      await ranges.suffixesOf(range.toString(16).padStart(PREFIX_DIGITS, '0').toUpperCase());
    }
    return ranges;
  }

  async has(password: string): Promise<boolean> {
    for (const hash of sha1Forms(password).map((form) => form.toUpperCase())) {
      const suffixes = await this.suffixesOf(hash.slice(0, PREFIX_DIGITS));
      if (suffixes.includes(hash.slice(PREFIX_DIGITS))) return true;
    }
    return false;
  }

  /** Every real range has hashes, so a missing or empty file is an error and never a pass. */
  private async suffixesOf(prefix: string): Promise<string[]> {
    const name = `${prefix}.txt`;
    const text = await readFile(join(this.folder, name), 'utf8').catch((cause: unknown) => {
      if ((cause as NodeJS.ErrnoException).code !== 'ENOENT') throw cause;
      throw new Error(`the folder has no ${name}; let the Pwned Passwords downloader finish it`);
    });
    const lines = text.toUpperCase().match(/\S+/g);
    if (!lines) throw new Error(`${name} is empty; download it again`);
    return lines.flatMap((line) => {
      const [, suffix, count] = LINE.exec(line) ?? [];
      // A count of 0 is padding, which the range API adds on request.
      if (suffix) return count === '0' ? [] : [suffix];
      if (NTLM_LINE.test(line)) throw new Error('it holds NTLM hashes; download the SHA-1 form');
      throw new Error(`${name} is not a range of SHA-1 hashes; download it again`);
    });
  }
}

import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha1Forms } from '../breached/sorted-hashes';

/** As much of a Pwned Passwords folder as opening it and looking up these passwords reads. */
export function writeRangeFolder(path: string, leaked: string[], safe: string[]): string {
  mkdirSync(path);
  writeFileSync(join(path, 'sha1.index'), '00000\t"etag"\n');
  const add = (hash: string, count: number): void => {
    const upper = hash.toUpperCase();
    appendFileSync(join(path, `${upper.slice(0, 5)}.txt`), `${upper.slice(5)}:${count}\r\n`);
  };
  for (const digit of '0123456789abcdef') add(digit.repeat(40), 1);
  for (const password of [...leaked, ...safe]) {
    sha1Forms(password).forEach((hash, form) =>
      add(hash, form === 0 && leaked.includes(password) ? 12 : 0),
    );
  }
  return path;
}

import { closeSync, fsyncSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** Writes a file that only its owner can read. A crash leaves the old one or the whole new one. */
export function writeFileDurably(path: string, content: string | Buffer): void {
  const draft = `${path}.tmp`;
  writeFileSync(draft, content, { mode: 0o600, flush: true });
  renameDurably(draft, path);
}

export function renameDurably(from: string, to: string): void {
  renameSync(from, to);
  // Windows cannot open a folder, and journals the rename itself.
  if (process.platform !== 'win32') syncFile(dirname(to), 'r');
}

/** Like `renameDurably`, but throws `EEXIST` rather than replace a file. */
export function renameExclusively(from: string, to: string): void {
  // Claiming the name works on every file system, which a hard link does not.
  closeSync(openSync(to, 'wx', 0o600));
  renameDurably(from, to);
}

export function syncFile(path: string, flags = 'r+'): void {
  const file = openSync(path, flags);
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

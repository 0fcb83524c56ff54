import type { KeyObject } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { Progress } from '../progress';
import { loadAudit } from './load-audit';

const MAX_SMALL_FILE = 1024 * 1024;

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`;

/** Passes the bytes through, and shows their progress on a terminal. */
export async function* withProgress(
  bytes: AsyncIterable<Uint8Array>,
  total?: number,
): AsyncIterable<Uint8Array> {
  const progress = new Progress(process.stderr, total, megabytes);
  try {
    for await (const chunk of bytes) {
      progress.advance(chunk.length);
      yield chunk;
    }
  } finally {
    progress.clear();
  }
}

export function fileError(doing: 'read' | 'write', path: string, cause: unknown): Error {
  const { errno = 0, message } = cause as NodeJS.ErrnoException;
  const why = getSystemErrorMap().get(errno)?.[1] ?? message;
  return new Error(`Cannot ${doing} ${path}: ${why}.`, { cause });
}

export async function* bytesOf(path: string): AsyncIterable<Uint8Array> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    // A pipe reports a size of 0, which here means that the total is unknown.
    yield* withProgress(
      file.createReadStream({ autoClose: false }),
      (await file.stat()).size || undefined,
    );
  } catch (cause) {
    throw fileError('read', path, cause);
  } finally {
    await file?.close();
  }
}

/** Reads about the first megabyte of a file, which is enough for any key or checkpoint. */
export async function startOf(path: string): Promise<string> {
  let text = '';
  for await (const part of loadAudit().textOf(bytesOf(path))) {
    if ((text += part).length > MAX_SMALL_FILE) break;
  }
  return text;
}

export async function readPublicKey(path: string): Promise<KeyObject> {
  return loadAudit().parsePublicKey(await startOf(path));
}

import { type FileHandle, open } from 'node:fs/promises';
import { detectFormat } from './file-format';
import { PlainList } from './plain-list';
import { SortedHashes } from './sorted-hashes';

/** An operator's file of breached passwords: one password a line, or sorted `SHA1:count` lines. */
export class BreachedPasswords {
  private constructor(
    private readonly file: FileHandle,
    private readonly list: PlainList | SortedHashes,
  ) {}

  static async open(path: string): Promise<BreachedPasswords> {
    let file: FileHandle | undefined;
    try {
      file = await open(path);
      const stats = await file.stat();
      if (!stats.isFile()) throw new Error('it is not a regular file');
      const { content, encoding, start } = await detectFormat(file);
      const list =
        content === 'sha1'
          ? await SortedHashes.open(file, start, stats.size)
          : await PlainList.load(file, start, stats.size, encoding);
      return new BreachedPasswords(file, list);
    } catch (cause) {
      await file?.close();
      const { code, message } = cause as NodeJS.ErrnoException;
      const reason = code === 'ENOENT' ? 'it does not exist' : message;
      throw new Error(`Cannot use the breached-password file ${path}: ${reason}.`, { cause });
    }
  }

  async has(password: string): Promise<boolean> {
    return this.list.has(password);
  }

  close(): Promise<void> {
    return this.file.close();
  }
}

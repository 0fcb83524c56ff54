import { type FileHandle, open, stat } from 'node:fs/promises';
import { detectFormat } from './file-format';
import { PlainList } from './plain-list';
import { RangeFolder } from './range-folder';
import { SortedHashes } from './sorted-hashes';

/** An operator's breached passwords: one a line, sorted `SHA1:count` lines, or a folder of those. */
export class BreachedPasswords {
  private constructor(
    private readonly list: PlainList | SortedHashes | RangeFolder,
    private readonly file?: FileHandle,
  ) {}

  static async open(path: string): Promise<BreachedPasswords> {
    let file: FileHandle | undefined;
    try {
      const stats = await stat(path);
      if (stats.isDirectory()) return new BreachedPasswords(await RangeFolder.open(path));
      if (!stats.isFile()) throw new Error('it is not a regular file');
      file = await open(path);
      const { size } = await file.stat();
      const { content, encoding, start } = await detectFormat(file);
      const list =
        content === 'sha1'
          ? await SortedHashes.open(file, start, size)
          : await PlainList.load(file, start, size, encoding);
      return new BreachedPasswords(list, file);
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

  async close(): Promise<void> {
    await this.file?.close();
  }
}

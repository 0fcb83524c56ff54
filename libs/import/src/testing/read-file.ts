import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ImportOptions, openImport, type Row } from '..';

/** Of the password `Grüne-Brücke-58`. */
export const SSHA = '{SSHA}3EZg0VBGHJXfOhpQBzDu7Ili22QyiVIh';
export const ARGON2 =
  '$argon2id$v=19$m=64,t=1,p=1$YS1zYWx0LW9mLW91cnM$gz/ofH4Dt9jj2oqCgpbs0zl4vIL/IaNs6VMo7VJ40ZU';

export async function withFile<T>(content: string | Buffer, use: (path: string) => Promise<T>) {
  const folder = await mkdtemp(join(tmpdir(), 'passledger-import-'));
  try {
    await writeFile(join(folder, 'accounts'), content);
    return await use(join(folder, 'accounts'));
  } finally {
    await rm(folder, { recursive: true });
  }
}

export function read(content: string | Buffer, options?: ImportOptions) {
  return withFile(content, async (path) => {
    const file = await openImport(path, options);
    const rows: Row[] = [];
    for await (const row of file.rows()) rows.push(row);
    return { ...file, rows, accounts: rows.map((row) => ('account' in row ? row.account : row)) };
  });
}

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Searches upwards for package.json, because the build is one folder deeper than the source. */
export function packageVersion(folder = __dirname): string {
  const path = join(folder, 'package.json');
  if (!existsSync(path) && dirname(folder) !== folder) return packageVersion(dirname(folder));
  return (JSON.parse(readFileSync(path, 'utf8')) as { version: string }).version;
}

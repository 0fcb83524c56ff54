import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** From the nearest package.json, which is one folder further up in the build than in the source. */
export function packageVersion(folder = __dirname): string {
  const path = join(folder, 'package.json');
  if (!existsSync(path) && dirname(folder) !== folder) return packageVersion(dirname(folder));
  return (JSON.parse(readFileSync(path, 'utf8')) as { version: string }).version;
}

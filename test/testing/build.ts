import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Sqlite } from '../../libs/storage/src/sqlite/driver';

const ROOT = join(__dirname, '../..');
const MAIN = 'dist/apps/cli/src/main.js';
let checked = false;

/** The path of the executable, built first if any source is newer than what was made of it. */
export function builtExecutable() {
  if (!checked) {
    // Jest's workers take turns, by a lock that the system drops with its process.
    const name = createHash('sha256').update(ROOT).digest('hex').slice(0, 16);
    const lock = new Sqlite(join(tmpdir(), `passledger-build-${name}`), { timeout: 600_000 });
    try {
      lock.exec('BEGIN EXCLUSIVE');
      if (isStale()) build();
    } finally {
      lock.close();
    }
    checked = true;
  }
  return join(ROOT, MAIN);
}

/** The real build, less the type check, which is `npm run typecheck`. */
function build() {
  const args = ['run', '-s', 'build', '--', '--path', 'test/testing/tsconfig.unchecked.json'];
  execFileSync('npm', args, { cwd: ROOT, stdio: 'inherit' });
}

function isStale() {
  const stat = (path: string) => statSync(join(ROOT, path), { throwIfNoEntry: false });
  const outputOf = (source: string) =>
    /(?<!\.d)\.tsx?$/.test(source) ? join('dist', source.replace(/\.tsx?$/, '.js')) : MAIN;
  return ['apps', 'libs']
    .flatMap((top) =>
      readdirSync(join(ROOT, top), { recursive: true, encoding: 'utf8' }).map((path) =>
        join(top, path),
      ),
    )
    .concat('tsconfig.base.json', 'tsconfig.build.json', 'nest-cli.json')
    .filter((path) => !/\.spec\.tsx?$|[\\/]testing[\\/]/.test(path) && stat(path)!.isFile())
    .some((path) => stat(path)!.mtimeMs > (stat(outputOf(path))?.mtimeMs ?? 0));
}

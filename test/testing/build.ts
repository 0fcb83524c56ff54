import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Sqlite } from '../../libs/storage/src/sqlite/driver';

const ROOT = join(__dirname, '../..');
const MAIN = 'dist/apps/cli/src/main.js';
const CONFIG = 'dist/.tests/nest-cli.json';
const STAMP = join(ROOT, 'dist/.tests/stamp.json');
let checked = false;

/** The path of the executable, built first if a source has changed. */
export function builtExecutable() {
  if (!checked) {
    // Jest's workers take turns, by a lock that the system drops with its process.
    const name = createHash('sha256').update(ROOT).digest('hex').slice(0, 16);
    const lock = new Sqlite(join(tmpdir(), `passledger-build-${name}`), { timeout: 600_000 });
    try {
      lock.exec('BEGIN EXCLUSIVE');
      buildIfStale();
    } finally {
      lock.close();
    }
    checked = true;
  }
  return join(ROOT, MAIN);
}

function buildIfStale() {
  const sources = ['apps', 'bench', 'libs']
    .flatMap((top) =>
      readdirSync(join(ROOT, top), { recursive: true, encoding: 'utf8' }).map((path) =>
        join(top, path),
      ),
    )
    .concat('tsconfig.base.json', 'tsconfig.build.json', 'nest-cli.json')
    .filter((path) => !/\.spec\.tsx?$|[\\/]testing[\\/]/.test(path))
    .map((path) => [path, statSync(join(ROOT, path))] as const)
    .filter(([, stat]) => stat.isFile());
  const now = Object.fromEntries(sources.map(([path, stat]) => [path, stat.mtimeMs]));
  const last = existsSync(STAMP) ? JSON.parse(readFileSync(STAMP, 'utf8')) : undefined;
  if (isDeepStrictEqual(now, last)) return;
  // `npm run build` leaves no stamp.
  const builtAt = statSync(join(ROOT, MAIN), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (!existsSync(dirname(STAMP)) && Object.values(now).every((at) => at < builtAt)) return;

  // The output of a source that has gone must go too, and so must that of a build cut short.
  const canAddTo = last && Object.keys(last).every((path) => path in now);
  rmSync(canAddTo ? STAMP : join(ROOT, 'dist'), { recursive: true, force: true });
  build();
  writeFileSync(STAMP, JSON.stringify(now));
}

/** The real build, but only of what has changed, and without the type check. */
function build() {
  const config = JSON.parse(readFileSync(join(ROOT, 'nest-cli.json'), 'utf8'));
  config.compilerOptions.tsConfigPath = 'test/testing/tsconfig.unchecked.json';
  config.compilerOptions.deleteOutDir = false;
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(join(ROOT, CONFIG), JSON.stringify(config));
  const args = [require.resolve('@nestjs/cli/bin/nest.js'), 'build', '--config', CONFIG];
  execFileSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });
}

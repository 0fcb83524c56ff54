import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';

const ROOT = join(import.meta.dirname, '../..');
const MAIN = 'dist/apps/cli/src/main.js';
const CONFIG = 'dist/.tests/nest-cli.json';
const STAMP = join(ROOT, 'dist/.tests/stamp.json');

/** Before the specs that run the service: builds it, if a source has changed. */
export default function buildIfStale() {
  const sources = ['apps', 'bench', 'libs']
    .flatMap((top) =>
      readdirSync(join(ROOT, top), { recursive: true, encoding: 'utf8' }).map((path) =>
        join(top, path),
      ),
    )
    .concat('tsconfig.base.json', 'tsconfig.build.json', 'nest-cli.json')
    .filter((path) => !/\.spec\.tsx?$|[\\/]testing[\\/]/.test(path))
    .map((path) => [path, statSync(join(ROOT, path))])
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
  const args = [
    fileURLToPath(import.meta.resolve('@nestjs/cli/bin/nest.js')),
    'build',
    '--config',
    CONFIG,
  ];
  execFileSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });
}

// npm runs this after every install in a checkout, also one that leaves the compiler out.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import process from 'node:process';

const command = process.env.npm_command ?? '';

if (command === 'exec' && existsSync('dist')) {
  // `npx passledger` links the checkout first. A build would take dist/ from a running service.
} else if (existsSync('node_modules/@nestjs/cli')) {
  // Through a shell, since npm is a .cmd file on Windows.
  process.exitCode = spawnSync('npm run build', { shell: true, stdio: 'inherit' }).status ?? 1;
} else if (['pack', 'publish'].includes(command)) {
  // The tarball would hold a stale build, or none.
  process.stderr.write('Packing needs the development dependencies. Run `npm ci` first.\n');
  process.exitCode = 1;
} else {
  const state = existsSync('dist')
    ? 'dist/ stays as it is'
    : 'there is no dist/ to start. Run `npm ci` once, or copy in a dist/ built elsewhere';
  process.stderr.write(`Nothing is built without the development dependencies, so ${state}.\n`);
}

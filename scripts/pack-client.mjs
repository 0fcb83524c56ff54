// Packs the built client as a package of its own, into the working folder.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';

const root = join(import.meta.dirname, '..');
// The manifest is made from the service's, so that the two versions cannot drift apart.
const { version, license, engines } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const manifest = {
  name: '@passledger/client',
  version,
  description: "A typed client for Passledger's API and signals, with no dependencies",
  license,
  engines,
  type: 'commonjs',
  main: './index.js',
  types: './index.d.ts',
  exports: { '.': { types: './index.d.ts', default: './index.js' } },
};

const folder = mkdtempSync(join(tmpdir(), 'passledger-client-'));
try {
  cpSync(join(root, 'dist/libs/client/src'), folder, { recursive: true });
  cpSync(join(root, 'docs/client.md'), join(folder, 'README.md'));
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  // Through a shell, since npm is a .cmd file on Windows.
  const packing = spawnSync(`npm pack "${folder}"`, { shell: true, stdio: 'inherit' });
  process.exitCode = packing.status ?? 1;
} finally {
  rmSync(folder, { recursive: true });
}

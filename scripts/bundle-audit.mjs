// Builds the auditor's script: every offline command in one file that needs only Node.
// The same sources and lock file give the same bytes, in any folder. It is not minified, so that
// an auditor can read it.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import process from 'node:process';
import { build } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');
const OUTPUT = resolve(process.argv[2] ?? join(ROOT, 'dist/passledger-audit.cjs'));

/** The packages that the script may hold. All are plain JavaScript. */
const PACKAGES = [
  'canonicalize',
  'commander',
  'csv-stringify',
  'preact',
  'preact-render-to-string',
];

/** The modules of Node that it may load. None reaches the network. */
const BUILT_IN = [
  'child_process', // Commander loads it for external subcommands, which we do not use.
  'crypto',
  'events',
  'fs',
  'fs/promises',
  'os',
  'path',
  'process',
  'readline/promises',
  'stream/consumers',
  'timers/promises',
  'util',
];

/**
 * A library's index also exports what the service needs, such as hashing and the stores. Declaring
 * our modules free of side effects lets esbuild drop those, and the packages that they import.
 */
const onlyWhatIsUsed = {
  name: 'only-what-is-used',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData === 'resolving' || kind === 'entry-point') return undefined;
      if (PACKAGES.includes(path.split('/')[0])) return undefined;
      if (!/^(\.|@passledger\/)/.test(path)) return { path, external: true, sideEffects: false };
      const wanted = path.replace(/\/load-audit$/, '/load-audit.bundled');
      const found = await bundler.resolve(wanted, { kind, resolveDir, pluginData: 'resolving' });
      return { path: found.path, errors: found.errors, sideEffects: false };
    });
  },
};

function licenceOf(name) {
  const folder = join(ROOT, 'node_modules', name);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const lines = [name, '', ...readFileSync(join(folder, file), 'utf8').trim().split(/\r?\n/)];
  return lines.map((line) => `// ${line}`.trimEnd()).join('\n');
}

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const { outputFiles, metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: ['apps/cli/src/audit-script.ts'],
  tsconfig: 'tsconfig.base.json',
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Otherwise a linked node_modules would put its real path into the output's comments.
  preserveSymlinks: true,
  define: { BUNDLED_VERSION: JSON.stringify(version) },
  footer: { js: `\n${PACKAGES.map(licenceOf).join('\n\n')}` },
  plugins: [onlyWhatIsUsed],
  metafile: true,
  write: false,
});

const [{ imports }] = Object.values(metafile.outputs);
const loaded = new Set(imports.map(({ path }) => path.replace(/^node:/, '')));
const forbidden = [...loaded].filter((name) => !BUILT_IN.includes(name));
if (forbidden.length > 0) {
  throw new Error(`The auditor's script must stand alone, but would load ${forbidden.join(', ')}.`);
}

const [{ contents }] = outputFiles;
mkdirSync(dirname(OUTPUT), { recursive: true });
writeFileSync(OUTPUT, contents);
process.stdout.write(`${createHash('sha256').update(contents).digest('hex')}  ${OUTPUT}\n`);

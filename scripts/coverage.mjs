// `npm run coverage [-- PATH...]`. The quick specs run the sources in Jest's sandbox, where only
// Jest can measure them. The others run the built product, in Jest's workers and in child
// processes, where c8 can. Both report by TypeScript line, so this script adds the two up.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import libCoverage from 'istanbul-lib-coverage';
import libReport from 'istanbul-lib-report';
import reports from 'istanbul-reports';

const binary = (path) => fileURLToPath(import.meta.resolve(`../node_modules/${path}`));
const run = (...args) => spawnSync(process.execPath, args, { stdio: 'inherit' }).status;
const jest = [binary('jest/bin/jest.js'), ...process.argv.slice(2), '--passWithNoTests'];

function read(part) {
  const file = join('coverage', part, 'coverage-final.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** A file that holds only types compiles to nothing, and so can never be covered. */
function hasCode(source) {
  const map = join('dist', relative('.', source).replace(/\.tsx?$/, '.js.map'));
  return existsSync(map) && JSON.parse(readFileSync(map, 'utf8')).mappings !== '';
}

rmSync('coverage', { recursive: true, force: true });
const statuses = [
  run(
    ...jest,
    '--selectProjects=quick',
    '--coverage',
    '--coverageProvider=v8',
    '--coverageReporters=json',
    '--coverageDirectory=coverage/quick',
  ),
  // The service's specs would build it too, but none of them may have been selected.
  run('--input-type=module', '--eval', "(await import('./test/testing/build.mjs')).default()"),
  run(
    binary('c8/bin/c8.js'),
    '--all',
    '--src=dist',
    '--include=dist/{apps,libs}/**/*.js',
    '--merge-async',
    '--reporter=json',
    '--reports-dir=coverage/service',
    process.execPath,
    ...jest,
    '--selectProjects=service',
    // A worker writes its counts as it exits, and Jest would kill it after half a second.
    '--workerGracefulExitTimeout=60000',
  ),
];

const coverageMap = libCoverage.createCoverageMap();
for (const file of [read('quick'), read('service')].flatMap(Object.values)) {
  // Two compilers place branches and functions differently, so only the lines can be added up.
  if (hasCode(file.path))
    coverageMap.addFileCoverage({ ...file, branchMap: {}, b: {}, fnMap: {}, f: {} });
}
rmSync('coverage', { recursive: true, force: true });
const context = libReport.createContext({ dir: 'coverage', coverageMap });
for (const format of ['html', 'json-summary']) reports.create(format).execute(context);

const { covered, total, pct } = coverageMap.getCoverageSummary().lines;
process.stdout.write(`\n${covered} of ${total} lines ran (${pct}%). See coverage/index.html.\n`);
process.exitCode = statuses.every((status) => status === 0) ? 0 : 1;

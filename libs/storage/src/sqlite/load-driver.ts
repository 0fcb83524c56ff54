import type Driver from 'better-sqlite3';
import { StartError } from '../start-error';

/** Ships its binaries, so it works where npm runs no install script. */
const PREBUILT = 'better-sqlite3-13';
/** The last release for Node 20. Its install script downloads or compiles its binary. */
const SCRIPTED = 'better-sqlite3';
/** Node 22.14 has it. An older Node can crash on the binary, rather than refuse it. */
const NODE_API_OF_PREBUILT = 10;

/** The first of the two installed releases of better-sqlite3 that works here. */
export function loadDriver(load: (name: string) => unknown, nodeApi: number): typeof Driver {
  const reasons: string[] = [];
  for (const name of nodeApi >= NODE_API_OF_PREBUILT ? [PREBUILT, SCRIPTED] : [SCRIPTED]) {
    try {
      const driver = load(name) as typeof Driver;
      // The binary is looked for only when a database is opened.
      new driver(':memory:').close();
      return driver;
    } catch (error) {
      reasons.push(`  ${name}: ${String(error).replace(/\n.*/s, '')}`);
    }
  }
  throw new StartError(
    [
      `The native module better-sqlite3 does not load on Node ${process.version} (${process.platform}-${process.arch}).`,
      ...reasons,
      'Install Passledger again with this Node, without --omit=optional or --ignore-scripts.',
      'Where no prebuilt binary fits, that needs Python, make and a C++ compiler, and npm 12 must be allowed to run its install script: see "Native modules" in docs/deployment.md.',
    ].join('\n'),
  );
}

import type Driver from 'better-sqlite3';
import { StartError } from '../start-error';

/** Release 13 ships its binaries, so it works where npm runs no install script. */
const CURRENT = {
  name: 'better-sqlite3-13',
  remedy: 'Where none of its binaries fits this system, compile one',
};
/** Release 12 is no fallback for a newer Node: compiled for 24.21, it aborts the process. */
const FOR_OLDER_NODE = {
  name: 'better-sqlite3',
  remedy:
    'Its install script must run, and may need Python, make and a C++ compiler. Node 24 needs none',
};
/** The Node-API version that release 13 is built for. Node has it from 22.14. */
const CURRENT_NODE_API = 10;

/** The release of better-sqlite3 that suits this Node. */
export function loadDriver(load: (name: string) => unknown, nodeApi: number): typeof Driver {
  const { name, remedy } = nodeApi >= CURRENT_NODE_API ? CURRENT : FOR_OLDER_NODE;
  try {
    const driver = load(name) as typeof Driver;
    // The binary is looked for only when a database is opened.
    new driver(':memory:').close();
    return driver;
  } catch (cause) {
    throw new StartError(
      [
        `The native module ${name} does not load on Node ${process.version} (${process.platform}-${process.arch}).`,
        `  ${String(cause).replace(/( Tried:)?\n.*/s, '')}`,
        'Install Passledger again with this Node, without --omit=optional.',
        `${remedy}: see "Native modules" in docs/deployment.md.`,
      ].join('\n'),
      { cause },
    );
  }
}

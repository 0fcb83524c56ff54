import type * as Server from '@passledger/server';

/** Loaded on demand, so that commands which only call a service, or read a file, start quickly. */
export function loadServer(): typeof Server {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import()` skips path aliases
  return require('../../server/src') as typeof Server;
}

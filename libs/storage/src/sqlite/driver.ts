import { createRequire } from 'node:module';
import type Driver from 'better-sqlite3';
import { loadDriver } from './load-driver';

/**
 * Every database is opened with this. An import of better-sqlite3 itself may find no binary, and
 * two copies of SQLite in one process would drop each other's file locks.
 */
export const Sqlite: typeof Driver = loadDriver(
  createRequire(__filename),
  Number(process.versions.napi),
);

// eslint-disable-next-line @typescript-eslint/no-namespace -- the library's own name for the type
export declare namespace Sqlite {
  type Database = Driver.Database;
}

export type { Statement } from 'better-sqlite3';

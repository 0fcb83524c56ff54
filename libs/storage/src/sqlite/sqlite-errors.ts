import { StoreUnavailableError } from '../store';

/**
 * SQLite's result code, or '' for any other error. Not `instanceof`: the native module keeps the
 * error class of whichever copy of the library loaded it first.
 */
export function sqliteCodeOf(error: unknown): string {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === 'string' && code.startsWith('SQLITE_') ? code : '';
}

/** Names the file, and what an operator should look at: SQLite's own words do neither. */
export function sqliteFailure(path: string, cause: Error): StoreUnavailableError {
  const code = sqliteCodeOf(cause);
  let advice = '';
  if (/^SQLITE_(FULL|IOERR|CANTOPEN)/.test(code)) advice = ' Is the disk full?';
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) advice = ' The file is damaged: restore a backup.';
  return new StoreUnavailableError(`${path} cannot be used: ${cause.message}.${advice}`, { cause });
}

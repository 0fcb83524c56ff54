/**
 * SQLite's result code, or '' for any other error. Not `instanceof`: the native module keeps the
 * error class of whichever copy of the library loaded it first.
 */
export function sqliteCodeOf(error: unknown): string {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === 'string' && code.startsWith('SQLITE_') ? code : '';
}

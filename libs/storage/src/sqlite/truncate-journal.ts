import type { Sqlite } from './driver';

/** Empties the write-ahead log. Gives false at once if a backup is reading or the disk is full. */
export function truncateJournal(connection: Sqlite.Database): boolean {
  const timeout = Number(connection.pragma('busy_timeout', { simple: true }));
  try {
    connection.pragma('busy_timeout = 0');
    return connection.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0;
  } catch {
    return false;
  } finally {
    connection.pragma(`busy_timeout = ${timeout}`);
  }
}

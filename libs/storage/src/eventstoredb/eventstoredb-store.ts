import { StartError } from '../start-error';
import type { Store } from '../store';
import { Connection, LAST_EVENT } from './connection';
import { EventStoreDbEventLog } from './eventstoredb-event-log';
import { EventStoreDbVaultStore } from './eventstoredb-vault-store';
import { parseStoreUrl } from './store-url';

/** `setting` is what an error calls the URL, which it never shows. */
export async function connectToEventStoreDb(
  text: string,
  setting: string,
  onForeignStream?: (name: string) => void,
): Promise<Store> {
  const url = parseStoreUrl(text, setting);
  const connection = new Connection(url);
  try {
    // Proves the address, the certificate, the credentials and the right to read `$all`.
    await connection.readAll(LAST_EVENT);
  } catch (error) {
    await connection.close();
    throw new StartError(
      `The store that ${setting} names cannot be used. ${(error as Error).message}`,
    );
  }
  // An ACL replaces the default readers, so the service names itself and cannot be locked out.
  const ownUser = url.logReaders.length > 0 && url.credentials ? [url.credentials.username] : [];
  const readers = [...url.logReaders, ...ownUser];
  return {
    // EventStoreDB's category is the name up to its first hyphen, so these two never share one.
    log: new EventStoreDbEventLog(connection, `${url.streamPrefix}-`, onForeignStream, readers),
    vault: new EventStoreDbVaultStore(connection, `${url.streamPrefix}_vault-`),
    close: () => connection.close(),
  };
}

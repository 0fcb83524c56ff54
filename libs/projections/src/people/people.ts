import { accounts, streamOf, type VaultContents, type VaultId } from '@passledger/domain';
import { UnreadableEntryError, type Ledger } from '@passledger/ledger';
import type { Completion, Projection } from '../projection';
import type { Tables } from '../tables';
import { entryUuidOf, KEY_LENGTH, keysOfPerson } from './keys';

/** A few milliseconds of work, after which requests get their turn. */
const BATCH = 100;

const EACH_KEY = new RegExp(`.{${KEY_LENGTH}}`, 'g');

interface Stale {
  readonly accountName: string;
  readonly personId: VaultId;
  readonly contactId: VaultId;
  readonly entryUuid: string | null;
}

/**
 * Finds people by details that only the vault holds. Events say which entries are a person's and
 * mark the row stale; its completion then reads those entries, and keeps keyed digests of them.
 */
export const people: Projection = {
  name: 'people',
  version: 2,
  schema: `
    CREATE TABLE people (
      name TEXT PRIMARY KEY,
      person_id TEXT NOT NULL,
      contact_id TEXT NOT NULL,
      entry_uuid TEXT, -- imported accounts only
      created_at TEXT NOT NULL,
      modified_at TEXT NOT NULL,
      recovery_since INTEGER NOT NULL, -- the position of the event that set the recovery address
      recovery_chosen INTEGER NOT NULL, -- 1 if the owner set it, and 0 if staff did
      keys BLOB, -- its rows of person_keys, end to end
      stale_since INTEGER -- the position of the first event that the keys do not reflect
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE person_keys (
      key BLOB NOT NULL, account TEXT NOT NULL, PRIMARY KEY (key, account)
    ) STRICT, WITHOUT ROWID;`,
  indexes: `
    CREATE INDEX IF NOT EXISTS people_stale ON people (stale_since) WHERE stale_since IS NOT NULL;`,

  apply(tables, event, name): void {
    const { occurredAt, position } = event;
    const replace = (column: string, id: VaultId): void =>
      tables.run(
        `UPDATE people SET ${column} = ?, modified_at = ?, stale_since = ifnull(stale_since, ?)
         WHERE name = ?`,
        id,
        occurredAt,
        position,
        name,
      );

    switch (event.type) {
      case 'AccountRegistered':
        return tables.run(
          'INSERT INTO people VALUES (?, ?, ?, ?, ?, ?, ?, 0, NULL, ?) ON CONFLICT DO NOTHING',
          name,
          event.data.personId,
          event.data.contactId,
          event.data.entryUuid ?? null,
          occurredAt,
          occurredAt,
          position,
          position,
        );
      case 'PersonalDetailsUpdated':
        return replace('person_id', event.data.personId);
      case 'ContactChanged':
        // Links go to the recovery address, so it has changed only if they have moved.
        if (event.data.moved?.link !== 'link') {
          tables.run(
            'UPDATE people SET recovery_since = ?, recovery_chosen = ? WHERE name = ?',
            position,
            event.data.linkId ? 1 : 0,
            name,
          );
        }
        return replace('contact_id', event.data.contactId);
      case 'RecoveryAddressWithdrawn':
        return replace('contact_id', event.data.contactId);
      case 'AccountDatesSet':
      case 'SupervisorChanged':
      case 'PasswordChanged':
      case 'PasswordImported':
      case 'AccessSuspended':
      case 'AccessReinstated':
      case 'SystemAccessGranted':
      case 'SystemAccessWithdrawn':
        return tables.run('UPDATE people SET modified_at = ? WHERE name = ?', occurredAt, name);
      case 'AccountErased':
        if (removeKeys(tables, name)) tables.emptyJournalAtCommit();
        return tables.run('DELETE FROM people WHERE name = ?', name);
    }
  },

  completion(tables, position): Completion | undefined {
    const stale = tables.all<Stale>(
      `SELECT name AS accountName, person_id AS personId, contact_id AS contactId,
              entry_uuid AS entryUuid
       FROM people WHERE stale_since <= ? ORDER BY stale_since LIMIT ${BATCH}`,
      position,
    );
    if (stale.length === 0) return undefined;
    return async (ledger) => {
      const read = await Promise.all(
        stale.map(async (row) => ({ row, keys: await readKeys(ledger, row) })),
      );
      return (present) => read.forEach(({ row, keys }) => storeKeys(present, row, keys));
    };
  },
};

async function readKeys(ledger: Ledger, row: Stale): Promise<string[]> {
  const stream = streamOf(accounts, row.accountName);
  const find = <Kind extends 'person' | 'contact'>(
    kind: Kind,
    id: VaultId,
  ): Promise<VaultContents[Kind] | undefined> =>
    ledger.secrets.find(kind, stream, id).catch((err: unknown) => {
      if (!(err instanceof UnreadableEntryError)) throw err;
      // One damaged entry must not hide everyone else.
      ledger.logger.warn({ err, stream }, 'A damaged vault entry is left out of the search index');
      return undefined;
    });
  const [person, contact] = await Promise.all([
    find('person', row.personId),
    find('contact', row.contactId),
  ]);
  const entryUuid = entryUuidOf(ledger.keyring, row);
  return keysOfPerson(ledger.keyring, { ...person, ...contact, entryUuid });
}

function storeKeys(tables: Tables, row: Stale, keys: readonly string[]): void {
  const { accountName, personId, contactId } = row;
  const isCurrent = tables.count(
    'SELECT count(*) FROM people WHERE name = ? AND person_id = ? AND contact_id = ?',
    accountName,
    personId,
    contactId,
  );
  // The person was changed or erased while the vault was being read.
  if (!isCurrent) return;
  removeKeys(tables, accountName);
  for (const key of keys) {
    tables.run('INSERT INTO person_keys VALUES (unhex(?), ?)', key, accountName);
  }
  tables.run(
    'UPDATE people SET keys = unhex(?), stale_since = NULL WHERE name = ?',
    keys.join(''),
    accountName,
  );
}

/** Whether there were any. */
function removeKeys(tables: Tables, name: string): boolean {
  const [row] = tables.all<{ hex: string }>(
    'SELECT hex(keys) AS hex FROM people WHERE name = ?',
    name,
  );
  const keys = row?.hex.match(EACH_KEY) ?? [];
  for (const key of keys) {
    tables.run('DELETE FROM person_keys WHERE key = unhex(?) AND account = ?', key, name);
  }
  return keys.length > 0;
}

import {
  accounts,
  streamOf,
  type Recorded,
  type VaultContents,
  type VaultId,
} from '@passledger/domain';
import { UnreadableEntryError, type Ledger } from '@passledger/ledger';
import { on, type Projection, type VaultRead } from '../projection';
import type { Columns, Tables } from '../tables';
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
 * mark the row stale; `nextVaultRead` then reads those entries, and keeps keyed digests of them.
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

  handlers: [
    on(accounts, {
      AccountRegistered: (tables, { data, occurredAt, position }, name) =>
        tables.run(
          `INSERT OR IGNORE INTO people VALUES (@name, @personId, @contactId, @entryUuid,
             @occurredAt, @occurredAt, @position, 0, NULL, @position)`,
          { ...data, entryUuid: data.entryUuid ?? null, name, occurredAt, position },
        ),
      PersonalDetailsUpdated: (tables, event, name) =>
        markStale(tables, event, name, { person_id: event.data.personId }),
      ContactChanged(tables, event, name) {
        const { contactId, moved, linkId } = event.data;
        // Links go to the recovery address, so it has changed only if they have moved.
        const recovery = { recovery_since: event.position, recovery_chosen: linkId ? 1 : 0 };
        if (moved?.link !== 'link') tables.update('people', { name }, recovery);
        markStale(tables, event, name, { contact_id: contactId });
      },
      RecoveryAddressWithdrawn: (tables, event, name) =>
        markStale(tables, event, name, { contact_id: event.data.contactId }),
      AccountDatesSet: touch,
      SupervisorChanged: touch,
      PasswordChanged: touch,
      PasswordImported: touch,
      AccessSuspended: touch,
      AccessReinstated: touch,
      SystemAccessGranted: touch,
      SystemAccessWithdrawn: touch,
      AccountErased(tables, _, name) {
        if (removeKeys(tables, name)) tables.emptyJournalAtCommit();
        tables.delete('people', { name });
      },
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
  ],

  nextVaultRead(tables, position): VaultRead | undefined {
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

function touch(tables: Tables, { occurredAt }: Recorded, name: string): void {
  tables.update('people', { name }, { modified_at: occurredAt });
}

function markStale(tables: Tables, event: Recorded, name: string, entry: Columns): void {
  tables.update('people', { name }, { ...entry, modified_at: event.occurredAt });
  const sql = 'UPDATE people SET stale_since = ifnull(stale_since, ?) WHERE name = ?';
  tables.run(sql, event.position, name);
}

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

/** Returns whether the person had any keys. */
function removeKeys(tables: Tables, name: string): boolean {
  const [hex] = tables.column('SELECT hex(keys) FROM people WHERE name = ?', name);
  const keys = hex?.match(EACH_KEY) ?? [];
  for (const key of keys) {
    tables.run('DELETE FROM person_keys WHERE key = unhex(?) AND account = ?', key, name);
  }
  return keys.length > 0;
}

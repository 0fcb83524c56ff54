import {
  expiryOf,
  secretsUnlockedBy,
  SIGN_IN_SECRETS,
  type DomainEvent,
  type Instant,
  type PolicyHistory,
  type PolicyVersion,
  type Recorded,
  type Terms,
} from '@passledger/domain';
import type { Projection } from '../projection';
import type { Tables } from '../tables';
import { tally } from '../tally';

/** Clauses 22, 25 and 28. It stores deadlines; whether one has passed is asked at query time. */
export const expiry: Projection = {
  name: 'expiry',
  version: 7,
  schema: `
    CREATE TABLE accounts (
      name TEXT PRIMARY KEY,
      state TEXT NOT NULL DEFAULT 'none', -- until expires_at
      set_at TEXT,
      expires_at TEXT, -- after amendments
      recorded_expires_at TEXT,
      system_max_age_days INTEGER,
      policy_version INTEGER, -- chosen passwords only
      copy_waiting INTEGER NOT NULL DEFAULT 0,
      reminded_days INTEGER,
      reminded_for TEXT,
      grace_ends_at TEXT,
      starts_at TEXT,
      ends_at TEXT,
      locked_until TEXT, -- the latest of its locks
      suspended INTEGER NOT NULL DEFAULT 0,
      compromised INTEGER NOT NULL DEFAULT 0 -- and given no other password since
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE locks (
      account TEXT NOT NULL,
      secret TEXT NOT NULL,
      source TEXT NOT NULL, -- empty for every source
      until TEXT NOT NULL,
      PRIMARY KEY (account, secret, source)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE amendments (version INTEGER PRIMARY KEY, data TEXT NOT NULL) STRICT;`,
  indexes: `
    CREATE INDEX IF NOT EXISTS accounts_by_expiry ON accounts (state, expires_at, reminded_for, reminded_days);
    CREATE INDEX IF NOT EXISTS accounts_with_copy ON accounts (expires_at) WHERE copy_waiting;
    CREATE INDEX IF NOT EXISTS accounts_locked ON accounts (locked_until) WHERE locked_until IS NOT NULL;
    CREATE INDEX IF NOT EXISTS accounts_ending ON accounts (ends_at) WHERE ends_at IS NOT NULL;
    CREATE INDEX IF NOT EXISTS accounts_suspended ON accounts (name) WHERE suspended;
    CREATE INDEX IF NOT EXISTS accounts_compromised ON accounts (name) WHERE compromised;
    -- SQLite reads each half from the index alone, which it does for no OR and no expression.
    CREATE VIEW IF NOT EXISTS passwords AS
      SELECT name AS account, state, expires_at AS lasts_until FROM accounts WHERE expires_at IS NOT NULL
      UNION ALL SELECT name, state, CAST('never' AS TEXT) FROM accounts WHERE expires_at IS NULL;
    ${tally('expiry_tally', 'accounts', { state: '$.state', hour: `ifnull(substr($.expires_at, 1, 13), 'never')` })}
    ${tally('suspension_tally', 'accounts', { suspended: '$.suspended' })}`,

  apply(tables, event, name): void {
    const set = (columns: string, ...values: (string | number | null)[]): void =>
      tables.run(`UPDATE accounts SET ${columns} WHERE name = ?`, ...values, name);

    applyLocks(tables, event, name);
    switch (event.type) {
      case 'AccountDatesSet':
        return set('starts_at = ?, ends_at = ?', event.data.startsAt, event.data.endsAt);
      case 'ImportedPasswordFellShort': {
        const { graceEndsAt: at } = event.data;
        return set('grace_ends_at = ?, expires_at = min(ifnull(expires_at, ?), ?)', at, at, at);
      }
      case 'IssuedPasswordDiscarded':
        return set(
          `state = iif(state = 'initial', 'none', 'revoked'), set_at = NULL, expires_at = NULL, copy_waiting = 0`,
        );
      case 'AccountRegistered':
        return tables.run('INSERT INTO accounts (name) VALUES (?) ON CONFLICT DO NOTHING', name);
      case 'AccountErased':
        return tables.run('DELETE FROM accounts WHERE name = ?', name);
      case 'InitialPasswordIssued':
      case 'AssistedResetPerformed':
        return set(
          `state = ?, set_at = ?, expires_at = ?, policy_version = NULL, copy_waiting = 1,
           compromised = 0`,
          event.type === 'InitialPasswordIssued' ? 'initial' : 'temporary',
          event.occurredAt,
          event.data.expiresAt,
        );
      case 'IssuedPasswordCollected':
      case 'IssuedCopyDiscarded':
        return set('copy_waiting = 0');
      case 'PasswordChanged':
      case 'PasswordImported': {
        const { expiresAt, policyVersion } = event.data;
        const setAt = event.type === 'PasswordImported' ? event.data.setAt : event.occurredAt;
        const systemMaxAgeDays =
          event.type === 'PasswordChanged' ? event.data.systemMaxAgeDays : null;
        // An amendment may have been appended while this password was being hashed.
        const amended = expiryOf(
          { setAt, expiresAt, systemMaxAgeDays, policyVersion },
          amendmentsAfter(tables, policyVersion),
        );
        return set(
          `state = 'active', set_at = ?, expires_at = ?, recorded_expires_at = ?, policy_version = ?,
           system_max_age_days = ?, copy_waiting = 0, reminded_for = NULL, grace_ends_at = NULL,
           compromised = 0`,
          setAt,
          amended,
          expiresAt,
          policyVersion,
          systemMaxAgeDays,
        );
      }
      case 'CompromiseReported':
      case 'PasswordChangeDemanded':
        if (event.type === 'CompromiseReported') set('compromised = 1');
        return event.type === 'CompromiseReported' && event.data.revoked
          ? set(
              `state = 'revoked', set_at = NULL, expires_at = NULL, policy_version = NULL, copy_waiting = 0`,
            )
          : set(`state = iif(state = 'active', 'change-required', state)`);
      case 'ExpiryReminderDue':
        return set('reminded_days = ?, reminded_for = ?', event.data.days, event.data.expiresAt);

      case 'AccessSuspended':
      case 'AccessReinstated':
        if (!event.data.systems) set('suspended = ?', Number(event.type === 'AccessSuspended'));
        return;
      case 'PolicyAmended':
        if (event.data.reachesExistingFrom === null) return;
        tables.run(
          'INSERT INTO amendments VALUES (?, ?)',
          event.data.version,
          JSON.stringify(event.data),
        );
        for (const row of movedExpiries(tables, amendmentsAfter(tables, 0))) {
          tables.run('UPDATE accounts SET expires_at = ? WHERE name = ?', row.amended, row.name);
        }
    }
  },
};

function applyLocks(tables: Tables, event: Recorded<DomainEvent>, name: string): void {
  const lifted = secretsUnlockedBy(event);
  if (event.type === 'LockImposed' && event.stream.startsWith('account-')) {
    const { secret = 'password', source = '', until } = event.data;
    // A lock on every source takes the place of the others. One on a single source joins them.
    tables.run(
      `DELETE FROM locks WHERE account = ? AND secret = ? AND (? IN ('', source) OR until <= ?)`,
      name,
      secret,
      source,
      event.occurredAt,
    );
    tables.run('INSERT INTO locks VALUES (?, ?, ?, ?)', name, secret, source, until);
  } else if (event.type === 'CompromiseReported' && event.data.unlocks) {
    for (const secret of SIGN_IN_SECRETS)
      tables.run(
        'DELETE FROM locks WHERE account = ? AND secret = ? AND source = ?',
        name,
        secret,
        event.data.unlocks,
      );
  } else if (
    lifted.length > 0 &&
    tables.count('SELECT count(*) FROM locks WHERE account = ?', name) > 0
  ) {
    for (const secret of lifted)
      tables.run('DELETE FROM locks WHERE account = ? AND secret = ?', name, secret);
  } else {
    return;
  }
  tables.run(
    'UPDATE accounts SET locked_until = (SELECT max(until) FROM locks WHERE account = name) WHERE name = ?',
    name,
  );
}

function amendmentsAfter(tables: Tables, version: number): PolicyHistory {
  return tables
    .all<{ data: string }>(
      'SELECT data FROM amendments WHERE version > ? ORDER BY version',
      version,
    )
    .map(({ data }) => JSON.parse(data) as PolicyVersion);
}

interface Moved {
  readonly name: string;
  readonly present: Instant | null;
  readonly amended: Instant | null;
}

/** The chosen passwords whose expiry would differ under these amendments. */
export function* movedExpiries(tables: Tables, history: PolicyHistory): Iterable<Moved> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const rows: (Terms & Omit<Moved, 'amended'>)[] = tables.all(
      `SELECT name, set_at AS setAt, recorded_expires_at AS expiresAt, expires_at AS present,
              system_max_age_days AS systemMaxAgeDays, policy_version AS policyVersion,
         grace_ends_at AS graceEndsAt
       FROM accounts WHERE name > ? AND policy_version IS NOT NULL ORDER BY name LIMIT 1000`,
      after,
    );
    for (const row of rows) {
      const amended = expiryOf(row, history);
      if (amended !== row.present) yield { name: row.name, present: row.present, amended };
    }
    after = rows.at(-1)?.name;
  }
}

/** Those that will not have expired by then. */
export function countChosenPasswords(tables: Tables, at: Instant): number {
  return tables.count(
    'SELECT count(*) FROM accounts WHERE policy_version IS NOT NULL AND (expires_at IS NULL OR expires_at > ?)',
    at,
  );
}

/** The states in which a password can have an `expires_at`. From then on it counts as expired. */
export const EXPIRING_STATES = ['initial', 'temporary', 'active', 'change-required'] as const;

import {
  accounts,
  evolvePassword,
  expiresAtOf,
  inForce,
  isIssued,
  policies,
  stateBeforeExpiry,
  type AccountEvent,
  type Instant,
  type Password,
  type PolicyHistory,
  type PolicyVersion,
  type Recorded,
} from '@passledger/domain';
import { on, type Projection } from '../projection';
import type { Tables } from '../tables';

/** The states in which a password can have an `expires_at`. From then on it counts as expired. */
export const EXPIRING_STATES = ['initial', 'temporary', 'active', 'change-required'] as const;

const IS_CHOSEN = `state IN ('active', 'change-required')`;

/**
 * Clauses 22, 25 and 28: the state of each account's password, and when it expires. The domain
 * works out both. Queries compare the deadline with the clock, so no timer has to fire.
 */
export const expiry: Projection = {
  name: 'expiry',
  version: 10,
  schema: `
    CREATE TABLE expiry (
      account TEXT PRIMARY KEY,
      password TEXT NOT NULL DEFAULT '{"kind":"none"}', -- the domain's state; the rest follows from it
      state TEXT NOT NULL DEFAULT 'none', -- until expires_at
      set_at TEXT,
      expires_at TEXT, -- after amendments
      copy_waiting INTEGER NOT NULL DEFAULT 0,
      reminded_days INTEGER,
      reminded_for TEXT,
      announced_for TEXT
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE amendments (version INTEGER PRIMARY KEY, data TEXT NOT NULL) STRICT;
    -- It has a row while amendments are being applied, with the last account that is done.
    CREATE TABLE amending (id INTEGER PRIMARY KEY, after TEXT NOT NULL) STRICT;`,
  indexes: `
    CREATE INDEX IF NOT EXISTS expiry_by_state ON expiry (state, expires_at, reminded_for, reminded_days);
    CREATE INDEX IF NOT EXISTS expiry_with_copy ON expiry (expires_at) WHERE copy_waiting;
    CREATE INDEX IF NOT EXISTS expiry_unannounced ON expiry (expires_at) WHERE announced_for IS NOT expires_at;
    -- SQLite answers each half from the index alone, which it would not do for an OR.
    CREATE VIEW IF NOT EXISTS passwords AS
      SELECT account, state, expires_at AS lasts_until FROM expiry WHERE expires_at IS NOT NULL
      UNION ALL SELECT account, state, CAST('never' AS TEXT) FROM expiry WHERE expires_at IS NULL;`,

  handlers: [
    on(accounts, {
      AccountRegistered: (tables, _, account) =>
        tables.run('INSERT OR IGNORE INTO expiry (account) VALUES (?)', account),
      InitialPasswordIssued: evolve,
      AssistedResetPerformed: evolve,
      IssuedPasswordCollected: evolve,
      IssuedPasswordUsed: evolve,
      IssuedCopyDiscarded: evolve,
      IssuedPasswordDiscarded: evolve,
      PasswordChanged: evolve,
      PasswordImported: evolve,
      PasswordRehashed: evolve,
      PasswordChangeDemanded: evolve,
      ImportedPasswordFellShort: evolve,
      ExpiryReminderDue: evolve,
      PasswordExpired: evolve,
      CompromiseReported: evolve,
      AccountErased: (tables, _, account) => tables.delete('expiry', { account }),
      ignores: ['profile', 'access', 'sign-ins', 'recovery', 'factors'],
    }),
    on(policies, {
      PolicyAmended(tables, event) {
        if (event.data.reachesExistingFrom === null) return;
        const amendment = inForce(policies.evolve([], event));
        const { version } = amendment;
        tables.run('INSERT INTO amendments VALUES (?, ?)', version, JSON.stringify(amendment));
        tables.run(`INSERT OR REPLACE INTO amending VALUES (1, '')`);
      },
      ignores: ['PolicyAdopted'],
    }),
  ],

  /** Applying amendments visits every password, so a rebuild does it once for all of them. */
  afterEvents(tables): boolean {
    const [after] = tables.column('SELECT after FROM amending');
    if (after === undefined) return false;
    const { moved, next } = movedExpiries(tables, amendmentsAfter(tables, 0), after);
    for (const { account, amended } of moved) {
      tables.run('UPDATE expiry SET expires_at = ? WHERE account = ?', amended, account);
    }
    if (next === undefined) tables.run('DELETE FROM amending');
    else tables.run('UPDATE amending SET after = ?', next);
    return next !== undefined;
  },
};

/** Folds the event into the stored password, with the same function that the deciders rely on. */
function evolve(tables: Tables, event: Recorded<AccountEvent>, account: string): void {
  const [before] = tables.json<Password>('SELECT password FROM expiry WHERE account = ?', account);
  if (!before) return;
  const password = evolvePassword({ accountName: account, password: before }, event);
  const chosen = password.kind === 'chosen' ? password : undefined;
  tables.update(
    'expiry',
    { account },
    {
      password: JSON.stringify(password),
      state: stateBeforeExpiry(password),
      set_at: 'setAt' in password ? password.setAt : null,
      expires_at: expiresAtOf(
        password,
        chosen ? amendmentsAfter(tables, chosen.policyVersion) : [],
      ),
      copy_waiting: Number(isIssued(password) && password.copyId !== null),
      reminded_days: chosen?.lastReminder?.days ?? null,
      reminded_for: chosen?.lastReminder?.expiresAt ?? null,
      announced_for: ('id' in password ? password.announcedExpiry : undefined) ?? null,
    },
  );
}

/** The amendments since this version of the policy that reach existing passwords. */
export function amendmentsAfter(tables: Tables, version: number): PolicyVersion[] {
  return tables.json('SELECT data FROM amendments WHERE version > ? ORDER BY version', version);
}

/** Few enough that a page holds up other work for only a few milliseconds. */
const PAGE = 100;

/**
 * Looks at one page of chosen passwords, and gives those whose expiry would differ under these
 * amendments. Start with an empty `after`, and go on with `next` for as long as there is one.
 */
export function movedExpiries(
  tables: Tables,
  amendments: PolicyHistory,
  after: string,
): { moved: { account: string; amended: Instant | null }[]; next: string | undefined } {
  // The plus makes SQLite page through the accounts in order, and not sort those of each state.
  const rows = tables.all<{ account: string; password: string; expires_at: Instant | null }>(
    `SELECT * FROM expiry WHERE account > ? AND +${IS_CHOSEN} ORDER BY account LIMIT ${PAGE}`,
    after,
  );
  const moved = rows.flatMap(({ account, password, expires_at }) => {
    const amended = expiresAtOf(JSON.parse(password) as Password, amendments);
    return amended === expires_at ? [] : [{ account, amended }];
  });
  return { moved, next: rows[PAGE - 1]?.account };
}

/** Counts the chosen passwords that will not have expired by `at`. */
export function countChosenPasswords(tables: Tables, at: Instant): number {
  return tables.count(`SELECT count(*) FROM passwords WHERE ${IS_CHOSEN} AND lasts_until > ?`, at);
}

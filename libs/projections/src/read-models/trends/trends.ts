import {
  accounts,
  evolveFactors,
  evolvePassword,
  parseStream,
  policies,
  resetOf,
  type AccountEvent,
  type DomainEvent,
  type Instant,
  type Recorded,
} from '@passledger/domain';
import { on, type Handler, type Projection } from '../../projection';
import type { Tables } from '../../tables';
import { Batch, NEW_ACCOUNT, type Counted, type Facts } from './batch';
import { COUNTERS_SCHEMA, totalChanges } from './counters';

interface Progress {
  readonly last_at: Instant;
  readonly totalled_until: Instant;
  readonly amendment: number;
  readonly amend_after: string | null;
}

/**
 * How many accounts were in each state at any past time, how many had a second factor, and how many
 * resets there had been. An event counts its account from then on, through all of its recorded
 * deadlines. The account's next event takes back the part of that which had not yet come.
 */
export const trends: Projection = {
  name: 'trends',
  version: 1,
  schema: `
    CREATE TABLE trend_accounts (account TEXT PRIMARY KEY, counted TEXT NOT NULL) STRICT, WITHOUT ROWID;
    CREATE TABLE trend_progress ( -- one row, from the first event on
      first_at TEXT NOT NULL,
      last_at TEXT NOT NULL,
      totalled_until TEXT NOT NULL,
      amendment INTEGER NOT NULL, -- the last that reaches existing passwords
      amend_after TEXT -- accounts after this name are not yet counted by it; null if all are
    ) STRICT;
    ${COUNTERS_SCHEMA}`,

  handlers: [],

  applyBatch(tables, events): void {
    const [first, last] = [events[0], events.at(-1)];
    if (!first || !last) return;
    const { amendment } = progressOf(tables) ?? start(tables, first);
    const batch = new Batch(tables, amendment);
    for (const event of events) {
      const { id } = parseStream(event.stream);
      for (const handle of HANDLERS) handle(batch, event, id);
    }
    batch.save();
    tables.run('UPDATE trend_progress SET last_at = ?', last.occurredAt);
    if (batch.amendment === amendment) return;
    tables.run(`UPDATE trend_progress SET amendment = ?, amend_after = ''`, batch.amendment);
  },

  /** Applying amendments visits every account, so a rebuild does it once for all of them. */
  afterEvents(tables): boolean {
    const progress = progressOf(tables);
    if (!progress) return false;
    const { amendment, amend_after, totalled_until, last_at } = progress;
    if (amend_after !== null) {
      amendSome(tables, amendment, amend_after);
      return true;
    }
    if (last_at > totalled_until) {
      totalChanges(tables, totalled_until, last_at);
      tables.run('UPDATE trend_progress SET totalled_until = last_at');
    }
    return false;
  },
};

const HANDLERS: readonly Handler<DomainEvent, Batch>[] = [
  on(accounts, {
    AccountRegistered: (batch, event, account) =>
      batch.begin(account, NEW_ACCOUNT, event.occurredAt),
    AccountDatesSet: (batch, { occurredAt, data: { startsAt, endsAt } }, account) =>
      change(batch, account, occurredAt, () => ({ startsAt, endsAt })),
    AccessSuspended(batch, { occurredAt, data }, account) {
      if (!data.systems) change(batch, account, occurredAt, () => ({ suspended: true }));
    },
    AccessReinstated(batch, { occurredAt, data }, account) {
      if (!data.systems) change(batch, account, occurredAt, () => ({ suspended: false }));
    },
    InitialPasswordIssued: evolve,
    AssistedResetPerformed: evolve,
    IssuedPasswordDiscarded: evolve,
    PasswordChanged: evolve,
    PasswordImported: evolve,
    PasswordChangeDemanded: evolve,
    ImportedPasswordFellShort: evolve,
    CompromiseReported: evolve,
    SecondFactorAdded: evolve,
    SecondFactorRemoved: evolve,
    SecondFactorReset: evolve,
    AccountErased: (batch, event, account) => void batch.end(account, event.occurredAt),
    ignores: [
      'profile',
      'access',
      'sign-ins',
      'recovery',
      'factors',
      'IssuedPasswordCollected',
      'IssuedPasswordUsed',
      'IssuedCopyDiscarded',
      'PasswordRehashed',
      'ExpiryReminderDue',
      // Older logs lack this announcement, so the deadline itself is counted.
      'PasswordExpired',
    ],
  }),
  on(policies, {
    PolicyAmended(batch, { data }) {
      if (data.reachesExistingFrom !== null) batch.amendment = data.version;
    },
    ignores: ['PolicyAdopted'],
  }),
];

/** Folds the event with the domain's own functions, and counts it if the reset log does. */
function evolve(batch: Batch, event: Recorded<AccountEvent>, accountName: string): void {
  const { occurredAt, actor } = event;
  change(batch, accountName, occurredAt, ({ password, factors }) => ({
    password: evolvePassword({ accountName, password }, event),
    factors: evolveFactors(factors, event),
  }));
  const reset = resetOf(event);
  if (!reset) return;
  batch.changes.add(`kind:${reset.kind}`, occurredAt, 1);
  batch.changes.add(`proof:${reset.proof.type}`, occurredAt, 1);
  if (reset.kind === 'assisted') batch.changes.add(`operator:${actor.name}`, occurredAt, 1);
}

function change(
  batch: Batch,
  account: string,
  at: Instant,
  changesOf: (facts: Facts) => Partial<Facts>,
): void {
  const facts = batch.end(account, at);
  if (facts) batch.begin(account, { ...facts, ...changesOf(facts) }, at);
}

function amendSome(tables: Tables, amendment: number, after: string): void {
  const rows = tables.all<{ account: string; counted: string }>(
    'SELECT * FROM trend_accounts WHERE account > ? ORDER BY account LIMIT 200',
    after,
  );
  const batch = new Batch(tables, amendment);
  for (const { account, counted } of rows) batch.amend(account, JSON.parse(counted) as Counted);
  batch.save();
  tables.run('UPDATE trend_progress SET amend_after = ?', rows.at(-1)?.account ?? null);
}

function progressOf(tables: Tables): Progress | undefined {
  return tables.all<Progress>('SELECT * FROM trend_progress')[0];
}

function start(tables: Tables, { occurredAt }: Recorded): Progress {
  const sql = 'INSERT INTO trend_progress VALUES (@at, @at, @at, 0, NULL) RETURNING *';
  return tables.one<Progress>(sql, { at: occurredAt });
}

/** When the log begins. */
export function firstEventAt(tables: Tables): Instant | undefined {
  return tables.column('SELECT first_at FROM trend_progress')[0];
}

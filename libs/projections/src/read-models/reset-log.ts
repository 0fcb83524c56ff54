import { accounts, resetOf, type AccountEvent, type Recorded } from '@passledger/domain';
import { on, type Projection } from '../projection';
import type { Tables } from '../tables';
import { tally } from '../tally';

export { RESET_KINDS, type ResetKind, type ResetProof } from '@passledger/domain';

/** Clause 16: every reset, with its time, its proof and who conducted it. An erasure removes none. */
export const resetLog: Projection = {
  name: 'reset-log',
  version: 2,
  schema: `
    CREATE TABLE resets (
      position INTEGER PRIMARY KEY,
      event_id TEXT NOT NULL,
      occurred_at TEXT NOT NULL,
      account TEXT NOT NULL,
      kind TEXT NOT NULL,
      proof TEXT NOT NULL,
      conducted_by TEXT NOT NULL,
      conducted_by_kind TEXT NOT NULL,
      on_behalf_of TEXT
    ) STRICT;`,
  indexes: `
    CREATE INDEX IF NOT EXISTS resets_by_time ON resets (occurred_at);
    CREATE INDEX IF NOT EXISTS resets_by_account ON resets (account, occurred_at);
    CREATE INDEX IF NOT EXISTS resets_by_operator ON resets (conducted_by, occurred_at);
    ${tally('reset_tally', 'resets', {
      day: 'substr($.occurred_at, 1, 10)',
      kind: '$.kind',
      proof: `$.proof ->> 'type'`,
      operator: `iif($.kind = 'assisted', $.conducted_by, '')`,
    })}`,

  handlers: [
    on(accounts, {
      AssistedResetPerformed: log,
      SecondFactorReset: log,
      PasswordChanged: log,
      ignores: [
        'AccountErased',
        'profile',
        'access',
        'passwords',
        'sign-ins',
        'recovery',
        'factors',
      ],
    }),
  ],
};

function log(tables: Tables, event: Recorded<AccountEvent>, account: string): void {
  const reset = resetOf(event);
  if (!reset) return;
  const onBehalfOf = 'onBehalfOf' in event.data ? event.data.onBehalfOf : null;
  tables.run(
    'INSERT INTO resets VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)',
    event.position,
    event.id,
    event.occurredAt,
    account,
    reset.kind,
    JSON.stringify(reset.proof),
    event.actor.name,
    event.actor.kind,
    onBehalfOf && JSON.stringify(onBehalfOf),
  );
}

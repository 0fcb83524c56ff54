import type { DomainEvent } from '@passledger/domain';
import type { Projection } from '../projection';
import { tally } from '../tally';

export const RESET_KINDS = ['assisted', 'self-service', 'expired', 'second-factor'] as const;
export type ResetKind = (typeof RESET_KINDS)[number];

export interface ResetProof {
  readonly type:
    'photo-id' | 'supervisor' | 'challenge' | 'mailed-link' | 'expired-password' | 'operator';
  readonly supervisor?: string;
  /** The operator's note of what was sighted, in the vault. */
  readonly noteId?: string;
}

/** Clause 16. */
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

  apply(tables, event, account): void {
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
  },
};

function resetOf(event: DomainEvent): { kind: ResetKind; proof: ResetProof } | undefined {
  if (event.type === 'AssistedResetPerformed') return { kind: 'assisted', proof: event.data.proof };
  if (event.type === 'SecondFactorReset') {
    return { kind: 'second-factor', proof: event.data.proof ?? { type: 'operator' } };
  }
  if (event.type !== 'PasswordChanged') return undefined;
  const { reason, recovery } = event.data;
  if (recovery) {
    return {
      kind: 'self-service',
      proof: { type: recovery.answered ? 'challenge' : 'mailed-link' },
    };
  }
  return reason === 'expired'
    ? { kind: 'expired', proof: { type: 'expired-password' } }
    : undefined;
}

import type { GuessEvent } from '@passledger/domain';
import type { AuditEvent } from '../audit-event';
import { HOLDERS, type Causes, type Party } from './cause';

const ACCOUNT_OR_GROUP = { in: ['account', 'group'] };

/** Who can have made a right guess. An event that names no secret may be about either. */
function knowers({ stream, data }: AuditEvent<GuessEvent['type']>): readonly Party[] {
  if (stream.startsWith('group-')) return ['verifier'];
  if (data.secret === 'security-answers') return ['owner', 'helpdesk'];
  return data.secret ? HOLDERS : [...HOLDERS, 'helpdesk'];
}

function guessers(event: AuditEvent<GuessEvent['type']>): readonly Party[] {
  return event.stream.startsWith('group-') ? knowers(event) : [...knowers(event), 'anonymous'];
}

export const GUESS_CAUSES: Causes<GuessEvent['type']> = {
  AttemptFailed: { ...ACCOUNT_OR_GROUP, by: guessers, needs: [] },
  LockImposed: { ...ACCOUNT_OR_GROUP, by: guessers, needs: [] },
  FailuresCleared: { ...ACCOUNT_OR_GROUP, by: knowers, needs: [] },
};

import type { GuessEvent } from '@passledger/domain';
import type { AuditEvent } from '../audit-event';
import { HOLDERS, type Causes, type Party } from './cause';

/** Who can have made a correct attempt. Old events name no secret, and may be about either. */
function knowers({ stream, data }: AuditEvent<GuessEvent['type']>): readonly Party[] {
  if (stream.startsWith('group-')) return ['verifier'];
  if (data.secret === 'security-answers') return ['owner', 'helpdesk'];
  return data.secret ? HOLDERS : [...HOLDERS, 'helpdesk'];
}

function guessers(event: AuditEvent<GuessEvent['type']>): readonly Party[] {
  return event.stream.startsWith('group-') ? knowers(event) : [...knowers(event), 'anonymous'];
}

export const GUESS_CAUSES: Causes<GuessEvent['type']> = {
  AttemptFailed: { by: guessers, needs: [] },
  LockImposed: { by: guessers, needs: [] },
  FailuresCleared: { by: knowers, needs: [] },
};

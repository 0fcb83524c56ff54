import type { Dated } from '../envelope';
import type { AccountEvent } from './events';
import { isIssued, type Password } from './state';

export function evolvePassword(password: Password, event: Dated<AccountEvent>): Password {
  switch (event.type) {
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed': {
      const { hashId, copyId, expiresAt } = event.data;
      const kind = event.type === 'InitialPasswordIssued' ? 'initial' : 'temporary';
      return { kind, id: hashId, hashId, copyId, setAt: event.occurredAt, expiresAt, used: false };
    }
    case 'IssuedPasswordCollected':
    case 'IssuedCopyDiscarded':
      return isIssued(password) ? { ...password, copyId: null } : password;
    case 'IssuedPasswordUsed':
      return isIssued(password) ? { ...password, used: true } : password;

    case 'PasswordChanged':
    case 'PasswordImported': {
      const { hashId, expiresAt, policyVersion } = event.data;
      return {
        kind: 'chosen',
        id: hashId,
        hashId,
        setAt: event.type === 'PasswordImported' ? event.data.setAt : event.occurredAt,
        expiresAt,
        systemMaxAgeDays: event.type === 'PasswordChanged' ? event.data.systemMaxAgeDays : null,
        policyVersion,
        changeDemanded: false,
        lastReminder: null,
      };
    }
    case 'PasswordRehashed':
      return password.kind === 'chosen' ? { ...password, hashId: event.data.hashId } : password;
    case 'ExpiryReminderDue': {
      const { days, expiresAt } = event.data;
      return password.kind === 'chosen'
        ? { ...password, lastReminder: { days, expiresAt } }
        : password;
    }
    case 'CompromiseReported':
      return event.data.revoked ? { kind: 'revoked' } : demandChange(password);
    case 'PasswordChangeDemanded':
      return demandChange(password);
    default:
      return password;
  }
}

function demandChange(password: Password): Password {
  return password.kind === 'chosen' ? { ...password, changeDemanded: true } : password;
}

import { holds, type Dated } from '../envelope';
import { passed } from '../time';
import type { AccountEvent } from './events';
import { isIssued, isOwner, type ChosenPassword, type OpenAccount, type Password } from './state';

export function evolvePassword(
  account: Pick<OpenAccount, 'accountName' | 'password'>,
  event: Dated<AccountEvent>,
): Password {
  const { password } = account;
  switch (event.type) {
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed': {
      const { hashId, copyId, expiresAt } = event.data;
      const kind = event.type === 'InitialPasswordIssued' ? 'initial' : 'temporary';
      const terms = {
        setAt: event.occurredAt,
        expiresAt,
        orderedByAdmin: holds(event.actor, 'admin') && !('byImport' in event.data),
      };
      return { kind, id: hashId, hashId, copyId, ...terms, used: false };
    }
    case 'IssuedPasswordCollected':
    case 'IssuedCopyDiscarded':
      return isIssued(password) ? { ...password, copyId: null } : password;
    case 'IssuedPasswordUsed':
      return isIssued(password) ? { ...password, used: true } : password;

    case 'IssuedPasswordDiscarded':
      // Only an account that has never had a chosen password is issued an initial one.
      return { kind: password.kind === 'initial' ? 'none' : 'revoked' };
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
        ownReport: false,
        unjudged: event.type === 'PasswordImported',
        lastReminder: null,
        // A password that had expired before it was imported did not expire here.
        ...(expiresAt && passed(expiresAt, event.occurredAt) && { announcedExpiry: expiresAt }),
      };
    }
    case 'PasswordRehashed':
      return ifChosen(password, { hashId: event.data.hashId, unjudged: false });
    case 'ImportedPasswordFellShort':
      return ifChosen(password, { graceEndsAt: event.data.graceEndsAt, unjudged: false });
    case 'ExpiryReminderDue': {
      const { days, expiresAt } = event.data;
      return ifChosen(password, { lastReminder: { days, expiresAt } });
    }
    case 'PasswordExpired':
      return 'id' in password ? { ...password, announcedExpiry: event.data.expiresAt } : password;
    case 'CompromiseReported':
      if (event.data.revoked) return { kind: 'revoked' };
      return ifChosen(password, {
        changeDemanded: true,
        ...(isOwner(event.actor, account) && { ownReport: true }),
      });
    case 'PasswordChangeDemanded':
      return ifChosen(password, { changeDemanded: true });
    default:
      return password;
  }
}

function ifChosen(password: Password, changes: Partial<ChosenPassword>): Password {
  return password.kind === 'chosen' ? { ...password, ...changes } : password;
}

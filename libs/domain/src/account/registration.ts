import { record, refuse, type Decision } from '../decider';
import { holds, type Actor, type Instant, type Role, type VaultId } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import { expiryFrom, shortest } from '../policy/terms';
import type { AccountEvent } from './events';
import { isIssued, isPrivileged, notOpen, type Account } from './state';

export interface Registration {
  readonly accountName: string;
  readonly personId: VaultId;
  readonly contactId: VaultId;
  readonly supervisor: string | null;
}

const OWN_SUPERVISOR = refuse('invalid-request', 'An account cannot be its own supervisor.', {
  field: 'supervisor',
});

export function registerAccount(account: Account, command: Registration): Decision<AccountEvent> {
  if (account.status !== 'unregistered') {
    return refuse('already-exists', 'This account name is taken, or was and cannot be used again.');
  }
  if (command.supervisor === command.accountName) return OWN_SUPERVISOR;
  return record({ type: 'AccountRegistered', data: command });
}

export interface Import {
  readonly registration: Registration;
  readonly password: {
    readonly hashId: VaultId;
    readonly earlierHashIds: readonly VaultId[];
    readonly setAt: Instant | null;
    readonly changeRequired: boolean;
  } | null;
  readonly suspensionNoteId: VaultId | null;
}

/** One append, so that an import is never half there. */
export function importAccount(
  account: Account,
  { registration, password, suspensionNoteId }: Import,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  const registered = registerAccount(account, registration);
  if (registered.refusal) return registered;
  const events = [...registered.events];
  if (password) {
    const { hashId, setAt } = password;
    if (setAt !== null && setAt > now) {
      return refuse('invalid-request', 'passwordChangedAt is in the future.');
    }
    const expiresAt = setAt
      ? expiryFrom(setAt, policy.maxAgeDays)
      : expiryFrom(now, shortest(policy.importGraceDays, policy.maxAgeDays));
    const earlierHashIds = password.earlierHashIds.slice(0, policy.historySize - 1);
    events.push({
      type: 'PasswordImported',
      data: { hashId, earlierHashIds, setAt, expiresAt, policyVersion },
    });
    if (password.changeRequired) {
      events.push({ type: 'PasswordChangeDemanded', data: { cause: 'import', policyVersion } });
    }
  }
  if (suspensionNoteId) {
    events.push({ type: 'AccessSuspended', data: { noteId: suspensionNoteId, systems: null } });
  }
  return record(...events);
}

export function updateAccount(
  account: Account,
  command: { actor: Actor; personId?: VaultId; contactId?: VaultId; supervisor?: string | null },
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const { personId, contactId, supervisor = account.supervisor } = command;
  const newSupervisor = supervisor !== account.supervisor;
  if (supervisor === account.accountName) return OWN_SUPERVISOR;
  if ((contactId || newSupervisor) && isPrivileged(account) && !holds(command.actor, 'admin')) {
    return refuse(
      'forbidden',
      'Only an administrator may change the addresses or supervisor of a privileged account.',
    );
  }

  const events: AccountEvent[] = [];
  if (personId) events.push({ type: 'PersonalDetailsUpdated', data: { personId } });
  if (newSupervisor) events.push({ type: 'SupervisorChanged', data: { supervisor } });
  if (contactId) {
    events.push({
      type: 'ContactChanged',
      data: { contactId, formerContactId: account.contactId },
    });
    // The link went to an address that is no longer the owner's.
    if (isIssued(account.password) && account.password.copyId) {
      events.push({ type: 'IssuedCopyDiscarded', data: { copyId: account.password.copyId } });
    }
  }
  return record(...events);
}

export function assignStaffRoles(account: Account, given: readonly Role[]): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const roles = [...new Set(given)].sort();
  if (roles.join() === account.roles.join()) return record();
  return record({ type: 'StaffRolesAssigned', data: { roles } });
}

/** Erasing twice is no error, so that an interrupted erasure can be finished. */
export function eraseAccount(account: Account): Decision<AccountEvent> {
  if (account.status === 'unregistered') return notOpen(account);
  return account.status === 'erased' ? record() : record({ type: 'AccountErased', data: {} });
}

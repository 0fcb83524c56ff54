import { allOrNothing, record, refuse, type Decision } from '../decider';
import { holds, type Actor, type Role, type VaultId } from '../envelope';
import type { Person } from '../vault-contents';
import type { AccountEvent, Dates, Moved } from './events';
import { copyDiscarded } from './issuing';
import { isIssued, isPrivileged, notOpen, type Account, type OpenAccount } from './state';

export interface Registration {
  readonly accountName: string;
  readonly personId: VaultId;
  readonly contactId: VaultId;
  readonly supervisor: string | null;
  readonly entryUuid?: string;
  readonly dates?: Partial<Dates>;
}

const OWN_SUPERVISOR = refuse('invalid-request', 'An account cannot be its own supervisor.', {
  field: 'supervisor',
});

export function registerAccount(
  account: Account,
  { dates = {}, ...data }: Registration,
): Decision<AccountEvent> {
  if (account.status !== 'unregistered') {
    return refuse('already-exists', 'This account name is taken, or was and cannot be used again.');
  }
  if (data.supervisor === data.accountName) return OWN_SUPERVISOR;
  return allOrNothing(
    record({ type: 'AccountRegistered', data }),
    datesSet({ startsAt: null, endsAt: null }, dates),
  );
}

/** A date that is left out stays as it is. */
function datesSet(
  before: Dates,
  { startsAt = before.startsAt, endsAt = before.endsAt }: Partial<Dates>,
): Decision<AccountEvent> {
  if (startsAt !== null && endsAt !== null && endsAt <= startsAt) {
    return refuse('invalid-request', 'endsAt must be after startsAt.', { field: 'endsAt' });
  }
  const isSame = startsAt === before.startsAt && endsAt === before.endsAt;
  return isSame ? record() : record({ type: 'AccountDatesSet', data: { startsAt, endsAt } });
}

/** A field that is left out stays as it is, and null removes it. */
export type AccountChanges = {
  readonly [K in keyof Person]?: Person[K] | null;
} & Partial<Dates> & {
    readonly email?: string;
    readonly recoveryEmail?: string | null;
    readonly supervisor?: string | null;
  };

/** `AccountChanges` after the personal details and addresses have been put in the vault. */
export interface Update {
  readonly actor: Actor;
  readonly personId?: VaultId;
  readonly contact?: {
    readonly contactId: VaultId;
    readonly moved: Moved;
    readonly byImport?: true;
  };
  readonly supervisor?: string | null;
  readonly dates?: Partial<Dates>;
}

export function updateAccount(account: Account, update: Update): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const { personId, contact, supervisor = account.supervisor } = update;
  const newSupervisor = supervisor !== account.supervisor;
  if (supervisor === account.accountName) return OWN_SUPERVISOR;
  const dated = datesSet(account, update.dates ?? {});
  if (dated.refusal) return dated;
  const isGrave = contact !== undefined || newSupervisor || dated.events.length > 0;
  if (isGrave && isPrivileged(account) && !holds(update.actor, 'admin')) {
    return refuse(
      'forbidden',
      'Only an administrator may change the addresses, supervisor or dates of a privileged account.',
    );
  }

  const events = [...dated.events];
  if (personId) events.push({ type: 'PersonalDetailsUpdated', data: { personId } });
  if (newSupervisor) events.push({ type: 'SupervisorChanged', data: { supervisor } });
  if (contact) {
    const data = { ...contact, formerContactId: account.contactId };
    events.push({ type: 'ContactChanged', data }, ...copyDiscarded(account));
  }
  return record(...events);
}

export function assignStaffRoles(account: Account, given: readonly Role[]): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const roles = [...new Set(given)].sort();
  if (roles.join() === account.roles.join()) return record();
  const assigned: AccountEvent = { type: 'StaffRolesAssigned', data: { roles } };
  return grantDiscardsPassword(account, roles)
    ? record<AccountEvent>(assigned, { type: 'IssuedPasswordDiscarded', data: {} })
    : record(assigned);
}

/**
 * A new role discards an issued password unless an administrator ordered it, because whoever did
 * may hold it and would gain the role.
 */
export function grantDiscardsPassword(
  { password, roles: held }: OpenAccount,
  roles: readonly Role[],
): boolean {
  return (
    roles.some((role) => !held.includes(role)) && isIssued(password) && !password.orderedByAdmin
  );
}

/** Erasing twice is no error, so that an interrupted erasure can be finished. */
export function eraseAccount(account: Account): Decision<AccountEvent> {
  if (account.status === 'unregistered') return notOpen(account);
  return account.status === 'erased' ? record() : record({ type: 'AccountErased', data: {} });
}

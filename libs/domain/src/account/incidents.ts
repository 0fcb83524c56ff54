import { record, refuse, type Decision } from '../decider';
import type { Actor, VaultId } from '../envelope';
import type { AccountEvent } from './events';
import { notOpen, type Account } from './state';

/** Clauses 3 and 9. */
export function reportCompromise(
  account: Account,
  { noteId, revoke }: { noteId: VaultId; revoke: boolean },
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const { supervisor, contactId } = account;
  return record({
    type: 'CompromiseReported',
    data: { noteId, revoked: revoke, supervisor, contactId },
  });
}

/** Clause 5b. */
export function suspendAccess(
  account: Account,
  data: { noteId: VaultId; systems: readonly string[] | null },
): Decision<AccountEvent> {
  return account.status === 'open' ? record({ type: 'AccessSuspended', data }) : notOpen(account);
}

/** With no systems named, lifts every suspension. */
export function reinstateAccess(
  account: Account,
  { actor, ...data }: { actor: Actor; noteId: VaultId | null; systems: readonly string[] | null },
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  if (actor.kind === 'person' && actor.name === account.accountName) {
    return refuse('forbidden', 'No one may lift their own suspension.');
  }
  if (data.systems && account.suspended) {
    return refuse('invalid-request', 'The account is wholly suspended: reinstate it wholly.', {
      field: 'systems',
    });
  }
  const lifts =
    account.suspended ||
    account.suspendedSystems.some((name) => data.systems?.includes(name) ?? true);
  return lifts ? record({ type: 'AccessReinstated', data }) : record();
}

import { record, refuse, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import { after, DAY, passed } from '../time';
import { overDailyLimit } from './daily-limits';
import type { AccountEvent, Moved } from './events';
import { LINK_GONE } from './issuing';
import { SESSION_ENDED } from './onboarding';
import { sessionHolds } from './signing-in';
import { isPrivileged, type Account, type OpenAccount } from './state';

const LINK_LASTS = DAY;

/**
 * The owner proposes an address. Nothing changes until they follow the link that is mailed to it.
 */
export function proposeRecoveryAddress(
  account: Account,
  { sessionEpoch, linkId }: { sessionEpoch: number; linkId: VaultId },
  now: Instant,
): Decision<AccountEvent> {
  if (!sessionHolds(account, sessionEpoch, now)) return SESSION_ENDED;
  if (isPrivileged(account))
    return refuse(
      'forbidden',
      'Only an administrator may change the addresses of a privileged account.',
    );
  const expiresAt = after(now, LINK_LASTS);
  return (
    overDailyLimit(account, 'RecoveryAddressProposed', now) ??
    record({ type: 'RecoveryAddressProposed', data: { linkId, expiresAt } })
  );
}

export function addressLinkHolds(
  account: Account,
  linkId: VaultId,
  now: Instant,
): account is OpenAccount {
  return (
    account.status === 'open' &&
    account.addressLink?.id === linkId &&
    !passed(account.addressLink.expiresAt, now)
  );
}

/** Any change of address ends the link, so the new contact cannot be based on stale addresses. */
export function confirmRecoveryAddress(
  account: Account,
  {
    sessionEpoch,
    ...change
  }: { sessionEpoch: number; linkId: VaultId; contactId: VaultId; moved: Moved },
  now: Instant,
): Decision<AccountEvent> {
  if (!sessionHolds(account, sessionEpoch, now)) return SESSION_ENDED;
  const formerContactId = account.contactId;
  if (!addressLinkHolds(account, change.linkId, now)) return LINK_GONE;
  return record({ type: 'ContactChanged', data: { ...change, formerContactId } });
}

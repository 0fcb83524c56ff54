import {
  accounts,
  holds,
  isLink,
  parseStream,
  streamOf,
  type Notification,
  type LogEvent,
  type OpenAccount,
  type VaultId,
} from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';

/** The account's addresses when someone asked for the notification again. */
export interface Resend {
  readonly contactId: VaultId | null;
}

/** A link goes to one address. A notice goes to all that the owner had at the time (clause 26). */
export async function addressesOf(
  { secrets }: Ledger,
  account: OpenAccount,
  { kind }: Notification,
  cause: LogEvent,
  resend: Resend | null,
): Promise<string[]> {
  const stream = streamOf(accounts, account.accountName);
  if (cause.type === 'RecoveryAddressProposed') {
    return [(await secrets.read('address-link', stream, cause.data.linkId)).address];
  }
  if (isLink(kind) || kind === 'compromise-supervisor' || !('contactId' in cause.data)) {
    const contact = await secrets.read('contact', stream, account.contactId);
    const { email, recoveryEmail = email } = contact;
    // Someone who is locked out may not be able to open their main mailbox.
    if (kind === 'lock-notice') return [...new Set([email, recoveryEmail])];
    return [isLink(kind) ? recoveryEmail : email];
  }
  const ids = resend
    ? [resend.contactId]
    : [cause.data.contactId, 'formerContactId' in cause.data ? cause.data.formerContactId : null];
  const contacts = await Promise.all(
    ids.filter((id) => id !== null).map((id) => secrets.find('contact', stream, id)),
  );
  const all = contacts.flatMap((contact) => [contact?.email, contact?.recoveryEmail]);
  return [...new Set(all.filter((address) => address !== undefined))];
}

/**
 * Whether someone but an administrator has changed this link's address since it was ordered. If
 * it followed them, whoever can change an address could alone take a link that another ordered.
 * Ask after loading the account, so that no change in that state is missed.
 */
export async function hasMoved(
  ledger: Ledger,
  notification: Notification,
  cause: LogEvent,
): Promise<boolean> {
  if (!isLink(notification.kind)) return false;
  for await (const { event } of ledger.replay(accounts, parseStream(cause.stream).id)) {
    if (event.revision <= cause.revision || !('formerContactId' in event.data)) continue;
    const hasStayed = event.type === 'ContactChanged' && event.data.moved?.link === 'link';
    if (!hasStayed && !holds(event.actor, 'admin')) return true;
  }
  return false;
}

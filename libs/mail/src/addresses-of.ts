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

/** Names the addresses that the account had when someone asked for the mail to be sent again. */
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
 * Whether anyone but an administrator has changed the link's address since the link was ordered.
 * Such a link is dropped, or whoever can change an address could take over the account with it.
 * Call this after loading the account, so that it sees every change that the loaded state holds.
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

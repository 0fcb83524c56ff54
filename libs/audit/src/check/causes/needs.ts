import type { Past } from '../past';
import { isPrivileged, shutAt } from '../past/account';
import { timeOf, type Seen } from '../seen';
import type { Need } from './cause';

// What several types of event need of an account.

export const notShut: Need = (event, past) =>
  shutAt(past.of(event)) <= event.at && 'The account was suspended or had ended.';

export const notPrivileged: Need = (event, past) =>
  isPrivileged(past.of(event)) && 'The account was privileged.';

export const hasChosen: Need = (event, past) =>
  !past.of(event).chosen && 'The account had no chosen password.';

export const enrolled: Need = (event, past) =>
  !past.of(event).factors && 'The account had no second factor.';

export const signedIn: Need = (event, past) => {
  const { chosen, issued } = past.of(event);
  const opened = chosen ?? (issued?.uses && event.at < timeOf(issued.expiresAt));
  return opened ? notShut(event, past) : 'No password had opened a session.';
};

export const toAddressOnRecord: Need<Seen & { data: { contactId: string } }> = (event, past) =>
  event.data.contactId !== past.of(event).contactId &&
  'It names other addresses than those on record.';

export const fromAddressOnRecord: Need<Seen & { data: { formerContactId: string } }> = (
  event,
  past,
) =>
  event.data.formerContactId !== past.of(event).contactId &&
  'It replaces other addresses than those on record.';

export const newCopy: Need<Seen & { data: { copyId: string } }> = (event, past) =>
  past.of(event).issued?.copyId === event.data.copyId && 'That password had been issued before.';

export const newLink: Need<Seen & { data: { linkId: string } }> = (event, past) => {
  const { link, addressLink } = past.of(event);
  return (
    [link?.id, addressLink?.id].includes(event.data.linkId) && 'That link had been made before.'
  );
};

export const hasAccess = (event: Seen & { data: { system: string } }, past: Past): boolean =>
  past.of(event).systems?.some(({ name }) => name === event.data.system) === true;

export const needsAccess: Need<Seen & { data: { system: string } }> = (event, past) =>
  !hasAccess(event, past) && `The account had no access to ${event.data.system}.`;

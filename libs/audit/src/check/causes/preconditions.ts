import { timeOf, type AuditEvent } from '../audit-event';
import type { ReplayState } from '../state';
import { isPrivileged, shutAt } from '../state/account';
import type { Precondition } from './cause';

/** Any event whose data has this text field. */
type Naming<Field extends string> = AuditEvent & { data: Record<Field, string> };

export const notShut: Precondition = (event, state) =>
  shutAt(state.of(event)) <= event.at && 'The account was suspended or had ended.';

export const notPrivileged: Precondition = (event, state) =>
  isPrivileged(state.of(event)) && 'The account was privileged.';

export const hasChosen: Precondition = (event, state) =>
  !state.of(event).chosen && 'The account had no chosen password.';

export const enrolled: Precondition = (event, state) =>
  !state.of(event).factors && 'The account had no second factor.';

export const signedIn: Precondition = (event, state) => {
  const { chosen, issued } = state.of(event);
  const opened = chosen ?? (issued?.uses && event.at < timeOf(issued.expiresAt));
  return opened ? notShut(event, state) : 'No password had opened a session.';
};

export const toAddressOnRecord: Precondition<Naming<'contactId'>> = (event, state) =>
  event.data.contactId !== state.of(event).contactId &&
  'It names other addresses than those on record.';

export const fromAddressOnRecord: Precondition<Naming<'formerContactId'>> = (event, state) =>
  event.data.formerContactId !== state.of(event).contactId &&
  'It replaces other addresses than those on record.';

export const newCopy: Precondition<Naming<'copyId'>> = (event, state) =>
  state.of(event).issued?.copyId === event.data.copyId && 'That password had been issued before.';

export const newLink: Precondition<Naming<'linkId'>> = (event, state) => {
  const { link, addressLink } = state.of(event);
  return (
    [link?.id, addressLink?.id].includes(event.data.linkId) && 'That link had been made before.'
  );
};

export const hasAccess = (event: Naming<'system'>, state: ReplayState): boolean =>
  state.of(event).systems?.some(({ name }) => name === event.data.system) === true;

export const needsAccess: Precondition<Naming<'system'>> = (event, state) =>
  !hasAccess(event, state) && `The account had no access to ${event.data.system}.`;

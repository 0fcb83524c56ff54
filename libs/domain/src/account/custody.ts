import { holds, identityOf, type Actor, type Dated } from '../envelope';
import type { Contact } from '../vault-contents';
import type { AccountEvent, Moved, Destination } from './events';
import { isIssued, type Custody, type OpenAccount } from './state';

export function custodyAtRegistration(registrar: Actor): Custody {
  return {
    registeredBy: identityOf(registrar),
    redirectedBy: [],
    unconfirmed: false,
    issueConfirms: false,
    issueRedirected: false,
    issuedTo: null,
    ownAddressSince: null,
    answers: null,
  };
}

/** When this sets `answers` to null, the account's `evolve` drops its security questions too. */
export function evolveCustody(
  { custody, password }: OpenAccount,
  event: Dated<AccountEvent>,
): Custody {
  const { answers, issuedTo } = custody;
  const byAdmin = holds(event.actor, 'admin');
  const issued = (): Custody => ({
    ...custody,
    issueConfirms: byAdmin || !custody.redirectedBy.includes(identityOf(event.actor)),
    issueRedirected: custody.unconfirmed,
    issuedTo: 'link',
  });

  switch (event.type) {
    case 'ContactChanged': {
      const { moved, linkId, byImport = false } = event.data;
      const after = {
        ...custody,
        issuedTo: issuedTo && (issuedTo === 'gone' ? 'gone' : (moved?.[issuedTo] ?? 'gone')),
      };
      if (linkId) return { ...after, unconfirmed: false, ownAddressSince: event.occurredAt };
      return {
        ...after,
        redirectedBy: [...new Set([...custody.redirectedBy, identityOf(event.actor)])],
        unconfirmed: custody.unconfirmed || !byAdmin || byImport,
        issueConfirms: false,
        ownAddressSince: moved?.link === 'link' ? custody.ownAddressSince : null,
      };
    }
    case 'RecoveryAddressWithdrawn':
      // Links now go to the main address. It is unconfirmed if staff ever changed the addresses, or
      // if the last issued password went somewhere else.
      return {
        ...custody,
        unconfirmed: custody.redirectedBy.length > 0 || (issuedTo ?? 'other') !== 'other',
        issueConfirms: false,
        issuedTo: issuedTo && (issuedTo === 'other' ? 'link' : 'gone'),
        ownAddressSince: null,
      };
    case 'InitialPasswordIssued':
      // Whoever held the earlier password may not have been the owner, so their answers are
      // dropped. An import confirms no address, because one file can both set it and order the
      // password.
      return { ...issued(), answers: null, ...(event.data.byImport && { issueConfirms: false }) };
    case 'AssistedResetPerformed': {
      // Correct answers prove nothing if they come from the registrar, who may have set them.
      const byRegistrar = !byAdmin && identityOf(event.actor) === custody.registeredBy;
      if (!answers || (event.data.proof.type === 'challenge' && !byRegistrar)) return issued();
      const hasMoved = issuedTo !== null && issuedTo !== 'link';
      const inDoubt = answers.inDoubt || answers.redirected || hasMoved;
      return { ...issued(), answers: event.data.endsAnswers ? null : { ...answers, inDoubt } };
    }
    case 'IssuedPasswordDiscarded':
      return isIssued(password) && answers?.setWith === password.id
        ? { ...custody, answers: null }
        : custody;
    case 'SecurityQuestionsSet': {
      const setWith = !event.data.updated && isIssued(password) ? password.id : null;
      return {
        ...custody,
        answers: { setWith, redirected: custody.issueRedirected, inDoubt: false },
      };
    }
    case 'PasswordChanged':
      return event.data.reason === 'issued' && custody.issueConfirms
        ? { ...custody, unconfirmed: false }
        : custody;
    case 'CompromiseReported':
      // Drop answers that were set with a chosen password, since the thief could have set them.
      if (!answers || event.data.endsAnswers || answers.setWith === null)
        return { ...custody, answers: null };
      return event.data.revoked ? { ...custody, answers: { ...answers, inDoubt: true } } : custody;
    default:
      return custody;
  }
}

/** Where a change leaves the former addresses. */
export function movedBy(before: Contact, after: Contact): Moved {
  const placeOf = (address: string): Destination => {
    if (address === (after.recoveryEmail ?? after.email)) return 'link';
    return address === after.email ? 'other' : 'gone';
  };
  return { link: placeOf(before.recoveryEmail ?? before.email), other: placeOf(before.email) };
}

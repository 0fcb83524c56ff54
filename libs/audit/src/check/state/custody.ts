import type { Destination } from '@passledger/domain';
import { actorKey, isByAdmin, type AuditEvent } from '../audit-event';
import type { PasswordState } from './password';

/** Tracks who besides the owner could have read an account's mail or set its security answers. */
export interface CustodyState {
  registrar?: string;
  /** Who, other than the owner, has changed the addresses. */
  redirectors?: string[];
  /** The name of the registrar, unless an administrator. */
  registeredBy?: string;
  /** The last member of staff, other than an administrator, who changed the addresses. */
  lastChangedBy?: string;
  /** The non-administrator who chose the address for links, until something confirms it. */
  redirectedBy?: string;
  /** When the owner set the present recovery address. */
  ownAddressAt?: number;
  /** The last issued password. It is remembered even after the owner has replaced it. */
  lastIssue?: {
    readonly byAdmin: boolean;
    /** It confirms the address, because someone other than the redirector ordered it. */
    readonly confirms: boolean;
    readonly toRedirected: boolean;
    /** What has become of the address that it was mailed to. */
    readonly destination: Destination;
    /** The non-administrator who has since removed that address from the account. */
    readonly removedBy?: string;
  };
  answers?: {
    /** The copy of the issued password that was used to set them, if one was. */
    readonly setWith?: string;
    readonly fromRedirected: boolean;
    /** After this, whoever set the answers may no longer be the one who has the password. */
    readonly outlived?: 'a revocation' | 'a reset';
  };
}

export function trackCustody(
  state: CustodyState & PasswordState,
  event: AuditEvent,
): CustodyState | undefined {
  const { redirectors = [], redirectedBy, lastIssue, answers, issued } = state;
  const issue = (byImport = false): CustodyState['lastIssue'] => ({
    byAdmin: !byImport && isByAdmin(event),
    confirms: !byImport && (isByAdmin(event) || !redirectors.includes(actorKey(event))),
    toRedirected: redirectedBy !== undefined,
    destination: 'link',
  });

  switch (event.type) {
    case 'AccountRegistered':
      return {
        registrar: actorKey(event),
        registeredBy: isByAdmin(event) ? undefined : event.actor.name,
      };
    case 'ContactChanged':
      return afterAddressChange(state, event);
    case 'RecoveryAddressWithdrawn':
      return afterWithdrawal(state);
    case 'InitialPasswordIssued':
      return { lastIssue: issue(event.data.byImport), answers: undefined };
    case 'AssistedResetPerformed': {
      if (!answers || event.data.endsAnswers) return { lastIssue: issue(), answers: undefined };
      const wentElsewhere = answers.fromRedirected || (lastIssue?.destination ?? 'link') !== 'link';
      // A registrar who knows the answers may be the one who set them.
      const isByRegistrar = !isByAdmin(event) && state.registrar === actorKey(event);
      return wentElsewhere && (!isByChallenge(event) || isByRegistrar)
        ? { lastIssue: issue(), answers: { ...answers, outlived: answers.outlived ?? 'a reset' } }
        : { lastIssue: issue() };
    }
    case 'IssuedPasswordDiscarded':
      return answers?.setWith === issued?.copyId ? { answers: undefined } : undefined;
    case 'SecurityQuestionsSet': {
      const fromRedirected = issued !== undefined && lastIssue?.toRedirected === true;
      return { answers: { setWith: issued?.copyId, fromRedirected } };
    }
    case 'PasswordChanged':
      return issued && lastIssue?.confirms ? { redirectedBy: undefined } : undefined;
    case 'CompromiseReported':
      // Answers set with a chosen password may be the thief's, so a compromise ends them.
      if (answers?.setWith === undefined || event.data.endsAnswers) return { answers: undefined };
      return event.data.revoked ? { answers: { ...answers, outlived: 'a revocation' } } : undefined;
    default:
      return undefined;
  }
}

export function isByChallenge({ data }: { data: { proof?: { type: string } | null } }): boolean {
  return data.proof?.type === 'challenge';
}

/** Links now go to the other address, which the withdrawn one never confirmed. */
function afterWithdrawal({ lastIssue, lastChangedBy, registeredBy }: CustodyState): CustodyState {
  const isUntried = lastIssue !== undefined && lastIssue.destination !== 'other';
  const destination = isUntried ? 'gone' : 'link';
  return {
    ownAddressAt: undefined,
    redirectedBy: lastChangedBy ?? (isUntried ? registeredBy : undefined),
    lastIssue: lastIssue && { ...lastIssue, confirms: false, destination },
  };
}

function afterAddressChange(
  state: CustodyState,
  event: AuditEvent<'ContactChanged'>,
): CustodyState {
  const { moved, linkId, byImport } = event.data;
  const redirector = linkId || (isByAdmin(event) && !byImport) ? undefined : event.actor.name;
  let { lastIssue } = state;
  if (lastIssue && lastIssue.destination !== 'gone') {
    // The first release did not record what became of the former addresses.
    const destination = moved?.[lastIssue.destination] ?? 'gone';
    const removedBy = destination === 'gone' ? redirector : undefined;
    lastIssue = { ...lastIssue, destination, removedBy };
  }
  if (linkId) return { lastIssue, redirectedBy: undefined, ownAddressAt: event.at };
  return {
    lastIssue: lastIssue && { ...lastIssue, confirms: lastIssue.confirms && !redirector },
    redirectors: [...new Set(state.redirectors).add(actorKey(event))],
    redirectedBy: redirector ?? state.redirectedBy,
    lastChangedBy: redirector ?? state.lastChangedBy,
    ownAddressAt: moved?.link === 'link' ? state.ownAddressAt : undefined,
  };
}

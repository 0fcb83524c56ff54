import type { Destination } from '@passledger/domain';
import { actorKey, isByAdmin, type AuditEvent } from '../audit-event';
import type { PasswordState } from './password';

/** Who may have come by an account's mail and answers. */
export interface CustodyState {
  registrar?: string;
  /** Who, other than the owner, has changed the addresses. */
  redirectors?: string[];
  /** The name of the registrar, unless an administrator. */
  registeredBy?: string;
  /** The name of the last who, being no administrator, changed the addresses for the owner. */
  lastChangedBy?: string;
  /** The name of whoever, being no administrator, chose where links go, while nothing confirms it. */
  redirectedBy?: string;
  /** When the owner set the recovery address that it has now. */
  ownAddressAt?: number;
  /** The last issued password, also once it has been replaced. */
  lastIssue?: {
    readonly byAdmin: boolean;
    /** It went out after the last redirection, on someone else's order. */
    readonly confirms: boolean;
    readonly toRedirected: boolean;
    /** Where the address that it went to is now. */
    readonly destination: Destination;
    /** The name of whoever, being no administrator, has since taken that address off the account. */
    readonly removedBy?: string;
  };
  answers?: {
    /** The copy of the issued password that they were set with, unless a chosen one was enough. */
    readonly setWith?: string;
    readonly fromRedirected: boolean;
    /** What they outlived, so that whoever set them may no longer be the one with the password. */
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
        ? { lastIssue: issue(), answers: { outlived: 'a reset', ...answers } }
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
      // A stolen password was enough to set those that were not set with an issued one.
      if (answers?.setWith === undefined || event.data.endsAnswers) return { answers: undefined };
      return event.data.revoked ? { answers: { ...answers, outlived: 'a revocation' } } : undefined;
    default:
      return undefined;
  }
}

export function isByChallenge({ data }: { data: { proof?: { type: string } | null } }): boolean {
  return data.proof?.type === 'challenge';
}

/** Links fall back to the other address, for which the owner's own one never vouched. */
function afterWithdrawal({ lastIssue, lastChangedBy, registeredBy }: CustodyState): CustodyState {
  const isUntried = lastIssue !== undefined && lastIssue.destination !== 'other';
  return {
    ownAddressAt: undefined,
    redirectedBy: lastChangedBy ?? (isUntried ? registeredBy : undefined),
    lastIssue: lastIssue && {
      ...lastIssue,
      confirms: false,
      destination: isUntried ? 'gone' : 'link',
    },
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
    lastIssue = {
      ...lastIssue,
      destination,
      removedBy: destination === 'gone' ? redirector : undefined,
    };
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

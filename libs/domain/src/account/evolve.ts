import type { Aggregate } from '../decider';
import type { Dated, VaultId } from '../envelope';
import { evolveGuesses, forgetGuesses, NO_GUESSES, unlockSource, type Guesses } from '../guessing';
import { passed } from '../time';
import { liftsAfter, secretsUnlockedBy } from './attempts';
import { custodyAtRegistration, evolveCustody } from './custody';
import { evolveDoneToday } from './daily-limits';
import type { AccountEvent } from './events';
import { evolveDates, NO_DATES } from './evolve-dates';
import { evolvePassword } from './evolve-password';
import { evolveFactors, NO_FACTORS } from './factors';
import { evolveHistory } from './password-history';
import { isIssued, type Account, type OpenAccount } from './state';

const NEW_ACCOUNT = {
  status: 'open',
  roles: [],
  password: { kind: 'none' },
  history: [],
  historySetAt: [],
  acknowledgedText: null,
  questionsId: null,
  reported: [],
  factors: NO_FACTORS,
  guesses: NO_GUESSES,
  doneToday: [],
  lifts: [],
  compromises: 0,
  sessionEpoch: 0,
  recoveryLink: null,
  addressLink: null,
  ...NO_DATES,
  suspended: false,
  suspendedByImport: false,
  suspendedSystems: [],
  systems: [],
} as const;

export const accounts: Aggregate<Account, AccountEvent> = {
  category: 'account',
  initial: { status: 'unregistered' },

  evolve(account, event) {
    if (event.type === 'AccountRegistered') {
      const { accountName, entryUuid, personId, contactId, supervisor } = event.data;
      const custody = custodyAtRegistration(event.actor);
      return { accountName, entryUuid, personId, contactId, supervisor, custody, ...NEW_ACCOUNT };
    }
    if (account.status !== 'open') return account;
    if (event.type === 'AccountErased') {
      return { status: 'erased', accountName: account.accountName };
    }
    const custody = evolveCustody(account, event);
    return {
      ...account,
      password: evolvePassword(account, event),
      custody,
      questionsId: custody.answers && account.questionsId,
      factors: evolveFactors(account.factors, event),
      guesses: evolveAccountGuesses(account.guesses, event),
      ...evolveHistory(account, event),
      ...evolveDates(account, event),
      doneToday: evolveDoneToday(account, event),
      ...changesOf(account, event),
    };
  },

  // The contact is not listed: unsent mail may need a former one, so the mail code destroys it.
  secretsOf(account) {
    if (account.status !== 'open') return [];
    const { password } = account;
    const ids: (VaultId | null | undefined)[] = [
      account.personId,
      account.questionsId,
      account.recoveryLink?.id,
      account.addressLink?.id,
      account.factors.codes?.id,
      ...account.factors.held.map(({ id }) => id),
      ...account.history,
      ...(isIssued(password) ? [password.hashId, password.copyId] : []),
    ];
    return ids.filter((id) => typeof id === 'string');
  },
};

export function evolveAccountGuesses(guesses: Guesses, event: Dated<AccountEvent>): Guesses {
  switch (event.type) {
    case 'AttemptFailed':
    case 'LockImposed':
    case 'FailuresCleared':
      return evolveGuesses(guesses, event);
    case 'CompromiseReported':
      return event.data.unlocks ? unlockSource(guesses, event.data.unlocks) : guesses;
    default:
      return forgetGuesses(guesses, secretsUnlockedBy(event));
  }
}

/** What an event changes in the fields that have no `evolve` function of their own. */
function changesOf(account: OpenAccount, event: Dated<AccountEvent>): Partial<OpenAccount> {
  const endLinks = { recoveryLink: null, addressLink: null };
  const sessionEpoch = account.sessionEpoch + 1;
  const endSessionsAndLinks = { sessionEpoch, ...endLinks };

  switch (event.type) {
    case 'PersonalDetailsUpdated':
      return { personId: event.data.personId };
    case 'SupervisorChanged':
      return { supervisor: event.data.supervisor };
    case 'AccountDatesSet':
      // A new end date can reopen an ended account, but must not revive its old sessions and links.
      return passed(account.endsAt, event.occurredAt) ? endSessionsAndLinks : {};
    case 'ContactChanged':
    case 'RecoveryAddressWithdrawn':
      return { ...endLinks, contactId: event.data.contactId };
    case 'RecoveryAddressProposed':
      return { addressLink: { id: event.data.linkId, expiresAt: event.data.expiresAt } };
    case 'StaffRolesAssigned':
      return { ...endSessionsAndLinks, roles: event.data.roles };
    case 'InitialPasswordIssued':
      return { acknowledgedText: null, ...endSessionsAndLinks };
    case 'AssistedResetPerformed':
    case 'PasswordChanged':
      return endSessionsAndLinks;
    case 'IssuedPasswordDiscarded':
    case 'PasswordChangeDemanded':
    case 'SecondFactorReset':
      return { sessionEpoch };

    case 'PoliciesAcknowledged':
      return { acknowledgedText: event.data.textVersion };
    case 'SecurityQuestionsSet':
      return { questionsId: event.data.questionsId };
    case 'RecoveryRequested':
      return {
        recoveryLink: { id: event.data.linkId, expiresAt: event.data.expiresAt, wrongAnswers: 0 },
      };
    case 'RecoveryLinkEnded':
      return { recoveryLink: null };
    case 'CompromiseReported':
      return { ...endSessionsAndLinks, compromises: account.compromises + 1 };
    case 'AccessSuspended': {
      const { systems, byImport = false } = event.data;
      if (systems)
        return { suspendedSystems: [...new Set([...account.suspendedSystems, ...systems])] };
      const suspendedByImport = byImport && (account.suspendedByImport || !account.suspended);
      return { ...endSessionsAndLinks, suspended: true, suspendedByImport };
    }
    case 'AccessReinstated': {
      const { systems, byImport } = event.data;
      if (byImport) return { suspended: false, suspendedByImport: false };
      return systems
        ? { suspendedSystems: account.suspendedSystems.filter((name) => !systems.includes(name)) }
        : { suspended: false, suspendedByImport: false, suspendedSystems: [] };
    }

    case 'SystemAccessGranted':
      return { systems: [...account.systems, { name: event.data.system, noticeAt: null }] };
    case 'SystemAccessWithdrawn':
      return { systems: account.systems.filter(({ name }) => name !== event.data.system) };
    case 'RequirementsNoticeDue':
      return {
        systems: account.systems.map((system) =>
          system.name === event.data.system ? { ...system, noticeAt: event.occurredAt } : system,
        ),
      };

    case 'AttemptFailed': {
      const link = account.recoveryLink;
      const wrongAnswers = (link?.wrongAnswers ?? 0) + Number(link?.id === event.data.linkId);
      return { recoveryLink: link && { ...link, wrongAnswers } };
    }
    case 'LockLifted':
      return { lifts: liftsAfter(account, event) };
    default:
      return {};
  }
}

import type { Aggregate } from '../decider';
import { holds, identityOf, type Dated, type VaultId } from '../envelope';
import { evolveGuesses, NO_GUESSES } from '../guessing';
import { after, DAY } from '../time';
import type { AccountEvent } from './events';
import { evolvePassword } from './evolve-password';
import { isIssued, type Account, type OpenAccount } from './state';

const NEW_ACCOUNT = {
  status: 'open',
  roles: [],
  password: { kind: 'none' },
  history: [],
  acknowledgedText: null,
  questionsId: null,
  questionsUpdated: false,
  guesses: NO_GUESSES,
  sessionEpoch: 0,
  redirectedBy: [],
  redirectUnconfirmed: false,
  recoveryLink: null,
  recoveryRequests: [],
  suspended: false,
  suspendedSystems: [],
  systems: [],
} as const;

export const accounts: Aggregate<Account, AccountEvent> = {
  category: 'account',
  initial: { status: 'unregistered' },

  evolve(account, event) {
    if (event.type === 'AccountRegistered') return { ...NEW_ACCOUNT, ...event.data };
    if (account.status !== 'open') return account;
    if (event.type === 'AccountErased') {
      return { status: 'erased', accountName: account.accountName };
    }
    const password = evolvePassword(account.password, event);
    return { ...account, password, ...changesOf(account, event) };
  },

  // Not the contact: waiting mail may still need a former one, so the dispatcher lets it go.
  secretsOf(account) {
    if (account.status !== 'open') return [];
    const { password } = account;
    const ids: (VaultId | null | undefined)[] = [
      account.personId,
      account.questionsId,
      account.recoveryLink?.id,
      ...account.history,
      ...(isIssued(password) ? [password.hashId, password.copyId] : []),
    ];
    return ids.filter((id) => typeof id === 'string');
  },
};

/** What an event changes about an account, apart from its password. */
function changesOf(account: OpenAccount, event: Dated<AccountEvent>): Partial<OpenAccount> {
  const endSessions = { sessionEpoch: account.sessionEpoch + 1 };
  const newPassword = { ...endSessions, recoveryLink: null, guesses: NO_GUESSES };

  switch (event.type) {
    case 'PersonalDetailsUpdated':
    case 'SupervisorChanged':
      return event.data;
    case 'ContactChanged':
      return {
        contactId: event.data.contactId,
        recoveryLink: null,
        redirectedBy: [...new Set([...account.redirectedBy, identityOf(event.actor)])],
        redirectUnconfirmed: account.redirectUnconfirmed || !holds(event.actor, 'admin'),
      };
    case 'StaffRolesAssigned':
      return { ...endSessions, roles: event.data.roles, recoveryLink: null };

    case 'PasswordImported':
      return { history: [event.data.hashId, ...event.data.earlierHashIds] };
    case 'InitialPasswordIssued':
      // Whoever held the earlier one may not have been the owner, so their answers go with it.
      return { ...newPassword, acknowledgedText: null, questionsId: null };
    case 'AssistedResetPerformed':
      return newPassword;
    case 'PasswordChanged':
      return {
        ...newPassword,
        history: [event.data.hashId, ...account.history].slice(0, event.data.historySize),
        redirectUnconfirmed: account.redirectUnconfirmed && event.data.reason !== 'issued',
      };
    case 'PasswordRehashed': {
      const { hashId, formerHashId } = event.data;
      return { history: account.history.map((id) => (id === formerHashId ? hashId : id)) };
    }
    case 'PasswordChangeDemanded':
      return endSessions;

    case 'PoliciesAcknowledged':
      return { acknowledgedText: event.data.textVersion };
    case 'SecurityQuestionsSet':
      return { questionsId: event.data.questionsId, questionsUpdated: event.data.updated };
    case 'RecoveryRequested': {
      const dayAgo = after(event.occurredAt, -DAY);
      return {
        recoveryLink: { id: event.data.linkId, expiresAt: event.data.expiresAt },
        recoveryRequests: [
          ...account.recoveryRequests.filter((at) => at > dayAgo),
          event.occurredAt,
        ],
      };
    }

    case 'CompromiseReported':
      return {
        ...endSessions,
        recoveryLink: null,
        questionsId: account.questionsUpdated ? null : account.questionsId,
      };
    case 'AccessSuspended':
      return event.data.systems
        ? { suspendedSystems: [...new Set([...account.suspendedSystems, ...event.data.systems])] }
        : { ...endSessions, suspended: true, recoveryLink: null };
    case 'AccessReinstated': {
      const { systems } = event.data;
      return systems
        ? { suspendedSystems: account.suspendedSystems.filter((name) => !systems.includes(name)) }
        : { suspended: false, suspendedSystems: [] };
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

    case 'AttemptFailed':
    case 'LockImposed':
    case 'FailuresCleared':
      return { guesses: evolveGuesses(account.guesses, event) };
    default:
      return {};
  }
}

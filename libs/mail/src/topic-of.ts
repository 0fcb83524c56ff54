import {
  addressLinkHolds,
  clients,
  expiryOf,
  groups,
  isHeightened,
  isIssued,
  isShut,
  parseStream,
  passed,
  passwordStateOf,
  recoveryLinkHolds,
  systems,
  webhooks,
  type Instant,
  type Notification,
  type LogEvent,
  type OpenAccount,
  type Source,
} from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import type { Topic, Topics } from './wording';

interface Circumstances {
  readonly ledger: Ledger;
  /** The recipient's account as it is now. */
  readonly account: OpenAccount | undefined;
  readonly now: Instant;
  readonly time: (at: Instant) => string;
  readonly publicUrl: string;
}

const FACTOR_CHANGES = {
  SecondFactorAdded: 'added',
  SecondFactorRemoved: 'removed',
  SecondFactorReset: 'reset',
  RecoveryCodesIssued: 'codes-renewed',
  RecoveryCodeUsed: 'code-used',
} as const;

/** Gathers what a notification says. Returns undefined if that stopped being true as it waited. */
export async function topicOf(
  { kind }: Notification,
  cause: LogEvent,
  { ledger, account, now, time, publicUrl }: Circumstances,
): Promise<Topic | undefined> {
  const at = time(cause.occurredAt);
  const by = cause.actor.name;
  const subject = parseStream(cause.stream).id;
  const password = account?.password;
  const linkTo = (page: string, token: string, expiresAt: Instant): Topics['recovery-link'] => ({
    link: `${publicUrl}/${page}/${token}`,
    until: time(expiresAt),
  });

  switch (cause.type) {
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed': {
      if (kind === 'reset-notice') return { kind, at, by };
      const { copyId, expiresAt } = cause.data;
      if (!password || !isIssued(password) || password.copyId !== copyId || passed(expiresAt, now))
        return undefined;
      const { token } = await ledger.secrets.read('issued-copy', cause.stream, copyId);
      const temporary = password.kind === 'temporary';
      return { kind: 'claim-link', temporary, ...linkTo('claim', token, expiresAt) };
    }
    case 'RecoveryRequested': {
      const { linkId, expiresAt } = cause.data;
      if (!account || !recoveryLinkHolds(account, linkId, now)) return undefined;
      const { token } = await ledger.secrets.read('recovery-link', cause.stream, linkId);
      return { kind: 'recovery-link', ...linkTo('recover', token, expiresAt) };
    }
    case 'PasswordChanged':
      return {
        kind: 'change-notice',
        at,
        reset: ['expired', 'recovered'].includes(cause.data.reason),
      };
    case 'ContactChanged':
    case 'RecoveryAddressWithdrawn':
      return { kind: 'contact-notice', at, by };
    case 'SecurityQuestionsSet':
      return { kind: 'questions-notice', at };
    case 'ExpiryReminderDue': {
      const { days, expiresAt } = cause.data;
      const latest = password?.kind === 'chosen' ? password.lastReminder : null;
      if (latest?.days !== days || latest.expiresAt !== expiresAt || passed(expiresAt, now))
        return undefined;
      return { kind: 'expiry-reminder', until: time(expiresAt), system: cause.data.system };
    }
    case 'PasswordExpired': {
      const { expiresAt } = cause.data;
      const isPresent = password && 'id' in password && password.announcedExpiry === expiresAt;
      if (!account || !isPresent || isShut(account, now)) return undefined;
      return { kind: 'expired-notice', at: time(expiresAt), issued: isIssued(password) };
    }
    case 'EndReminderDue': {
      const { endsAt } = cause.data;
      if (account?.endsAt !== endsAt || passed(endsAt, now)) return undefined;
      return { kind: 'end-reminder', until: time(endsAt) };
    }
    case 'RequirementsNoticeDue': {
      const { state: system } = await ledger.load(systems, cause.data.system);
      if (system.status !== 'registered' || !isHeightened(system)) return undefined;
      return {
        kind: 'requirements-notice',
        system: system.name,
        requirements: system.requirements,
      };
    }
    case 'GroupPasswordGenerated':
    case 'GroupMemberAdded': {
      const { state: group } = await ledger.load(groups, subject);
      if (group.status !== 'open' || !account || !group.members.includes(account.accountName))
        return undefined;
      return group.password?.collectedBy.includes(account.accountName)
        ? undefined
        : { kind: 'group-notice', group: subject };
    }
    case 'CompromiseReported': {
      const { revoked, keysMade = [], lateFactors = [] } = cause.data;
      if (kind === 'compromise-security')
        return { kind, at, subject, by, revoked, keysMade, lateFactors };
      return kind === 'compromise-supervisor'
        ? { kind, at, subject }
        : { kind: 'compromise-owner', at, revoked };
    }
    case 'LockImposed': {
      const { until, secret = 'password', source } = cause.data;
      const from = await lockedOut(ledger, source);
      return { kind: 'lock-notice', at, until: time(until), secret, from };
    }
    case 'RecoveryDeclined':
      return { kind: 'recovery-declined', obstacle: cause.data.obstacle };
    case 'RecoveryAddressProposed': {
      const { linkId, expiresAt } = cause.data;
      if (!account || !addressLinkHolds(account, linkId, now)) return undefined;
      const { token } = await ledger.secrets.read('address-link', cause.stream, linkId);
      return { kind: 'address-link', ...linkTo('confirm-address', token, expiresAt) };
    }
    case 'SecondFactorAdded':
    case 'SecondFactorRemoved':
    case 'SecondFactorReset':
    case 'RecoveryCodesIssued':
    case 'RecoveryCodeUsed':
      return { kind: 'factor-notice', at, by, change: FACTOR_CHANGES[cause.type] };
    case 'ImportedPasswordFellShort': {
      if (!account || password?.kind !== 'chosen' || !password.graceEndsAt) return undefined;
      const history = await ledger.policies.history();
      if (passwordStateOf(password, history, now) !== 'active' || isShut(account, now))
        return undefined;
      return {
        kind: 'import-notice',
        until: time(expiryOf(password, history) ?? password.graceEndsAt),
      };
    }
    case 'ClientCreated':
      return { kind: 'admin-key-alert', at, by, client: cause.data.name, id: subject };
    case 'FailuresSpread': {
      const client = await nameOfClient(ledger, subject);
      return { kind: 'spread-alert', at, client, id: subject, accounts: cause.data.accounts };
    }
    case 'WebhookPaused': {
      const { state: webhook } = await ledger.load(webhooks, subject);
      if (webhook.status === 'absent') return undefined;
      const { name, host } = webhook;
      return { kind: 'webhook-alert', at, id: subject, name, host, reason: cause.data.reason };
    }
    case 'IntegrityAlarmRaised':
      return { kind: 'integrity-alarm', stream: cause.data.stream, revision: cause.data.revision };
    default:
      throw new Error(`${cause.type} calls for no notification.`);
  }
}

async function lockedOut(
  ledger: Ledger,
  source: Source | undefined,
): Promise<Topics['lock-notice']['from']> {
  const [kind, name = ''] = source?.split(':') ?? [];
  if (kind === 'client') return { kind, name: await nameOfClient(ledger, name) };
  if (kind === 'person') return { kind, name };
  return { kind: kind === 'browser' || kind === 'anyone' ? kind : 'all' };
}

async function nameOfClient(ledger: Ledger, id: string): Promise<string> {
  const { state } = await ledger.load(clients, id);
  return state.status === 'unregistered' ? id : state.name;
}

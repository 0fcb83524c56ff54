import {
  groups,
  isHeightened,
  isIssued,
  parseStream,
  passed,
  recoveryLinkHolds,
  systems,
  type Instant,
  type Letter,
  type LogEvent,
  type OpenAccount,
} from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import type { Topic } from './wording';

interface Circumstances {
  readonly ledger: Ledger;
  /** The reader's account as it is now. */
  readonly account: OpenAccount | undefined;
  readonly now: Instant;
  readonly time: (at: Instant) => string;
  readonly publicUrl: string;
}

/** Undefined when what the letter would say has stopped being true while it waited. */
export async function topicOf(
  { kind }: Letter,
  cause: LogEvent,
  { ledger, account, now, time, publicUrl }: Circumstances,
): Promise<Topic | undefined> {
  const at = time(cause.occurredAt);
  const by = cause.actor.name;
  const subject = parseStream(cause.stream).id;
  const password = account?.password;

  switch (cause.type) {
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed': {
      if (kind === 'reset-notice') return { kind, at, by };
      const { copyId, expiresAt } = cause.data;
      if (!password || !isIssued(password) || password.copyId !== copyId || passed(expiresAt, now))
        return undefined;
      const { token } = await ledger.secrets.read('issued-copy', cause.stream, copyId);
      const temporary = password.kind === 'temporary';
      return {
        kind: 'claim-link',
        temporary,
        link: `${publicUrl}/claim/${token}`,
        until: time(expiresAt),
      };
    }
    case 'RecoveryRequested': {
      const { linkId, expiresAt } = cause.data;
      if (!account || !recoveryLinkHolds(account, linkId, now)) return undefined;
      const { token } = await ledger.secrets.read('recovery-link', cause.stream, linkId);
      return {
        kind: 'recovery-link',
        link: `${publicUrl}/recover/${token}`,
        until: time(expiresAt),
      };
    }
    case 'PasswordChanged':
      return {
        kind: 'change-notice',
        at,
        reset: ['expired', 'recovered'].includes(cause.data.reason),
      };
    case 'ContactChanged':
      return { kind: 'contact-notice', at, by };
    case 'SecurityQuestionsSet':
      return { kind: 'questions-notice', at };
    case 'ExpiryReminderDue': {
      const { days, expiresAt } = cause.data;
      const latest = password?.kind === 'chosen' ? password.lastReminder : null;
      if (latest?.days !== days || latest.expiresAt !== expiresAt || passed(expiresAt, now))
        return undefined;
      return { kind: 'expiry-reminder', until: time(expiresAt) };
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
      const { revoked } = cause.data;
      if (kind === 'compromise-security') return { kind, at, subject, by, revoked };
      return kind === 'compromise-supervisor'
        ? { kind, at, subject }
        : { kind: 'compromise-owner', at, revoked };
    }
    case 'IntegrityAlarmRaised':
      return { kind: 'integrity-alarm', stream: cause.data.stream, revision: cause.data.revision };
    default:
      throw new Error(`${cause.type} calls for no letter.`);
  }
}

import { record, type Decision } from '../decider';
import type { Instant } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import { isHeightened, type RegisteredSystem } from '../system/system';
import { after, DAY, HOUR, passed } from '../time';
import type { AccountEvent } from './events';
import { notOpen, type Account } from './state';

/** A notice falls due this much early, so that it is out before its period ends. */
export const NOTICE_LEAD = 12 * HOUR;

function noticeOf(system: RegisteredSystem, { version }: PolicyVersion): AccountEvent[] {
  return isHeightened(system)
    ? [{ type: 'RequirementsNoticeDue', data: { system: system.name, policyVersion: version } }]
    : [];
}

/** Clause 12b: the requirements are mailed with the grant. */
export function grantSystemAccess(
  account: Account,
  system: RegisteredSystem,
  policy: PolicyVersion,
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  if (account.systems.some(({ name }) => name === system.name)) return record();
  return record<AccountEvent>(
    { type: 'SystemAccessGranted', data: { system: system.name } },
    ...noticeOf(system, policy),
  );
}

export function withdrawSystemAccess(account: Account, system: string): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  return account.systems.some(({ name }) => name === system)
    ? record({ type: 'SystemAccessWithdrawn', data: { system } })
    : record();
}

/** Clause 12b: and again when they change, and at least yearly. */
export function repeatRequirementsNotice(
  account: Account,
  system: RegisteredSystem,
  policy: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  const access = account.status === 'open' && account.systems.find((s) => s.name === system.name);
  if (!access) return record();
  const due =
    access.noticeAt === null ||
    access.noticeAt < system.requirementsSetAt ||
    passed(after(access.noticeAt, policy.policy.requirementsNoticeDays * DAY - NOTICE_LEAD), now);
  return due ? record(...noticeOf(system, policy)) : record();
}

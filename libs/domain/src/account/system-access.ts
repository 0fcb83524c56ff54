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
  inForce: PolicyVersion,
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  if (account.systems.some(({ name }) => name === system.name)) return record();
  return record<AccountEvent>(
    { type: 'SystemAccessGranted', data: { system: system.name } },
    ...noticeOf(system, inForce),
  );
}

export function withdrawSystemAccess(account: Account, system: string): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  return account.systems.some(({ name }) => name === system)
    ? record({ type: 'SystemAccessWithdrawn', data: { system } })
    : record();
}

/** Clause 12b: the requirements are mailed again when they change, and at least once a year. */
export function repeatRequirementsNotice(
  account: Account,
  system: RegisteredSystem,
  inForce: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  const access = account.status === 'open' && account.systems.find((s) => s.name === system.name);
  if (!access) return record();
  const due =
    access.noticeAt === null ||
    access.noticeAt < system.requirementsSetAt ||
    passed(after(access.noticeAt, inForce.policy.requirementsNoticeDays * DAY - NOTICE_LEAD), now);
  return due ? record(...noticeOf(system, inForce)) : record();
}

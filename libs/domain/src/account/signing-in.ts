import { record, refuse, type Decision } from '../decider';
import type { Instant, Role, VaultId } from '../envelope';
import { WRONG_CREDENTIALS } from '../guessing';
import { inForce, type PolicyHistory, type PolicyVersion } from '../policy/history';
import { after, DAY, passed } from '../time';
import type { AccountEvent } from './events';
import { isEnrolled } from './factors';
import {
  isIssued,
  isPrivileged,
  isShut,
  livePassword,
  outsideDates,
  type Account,
  type OpenAccount,
} from './state';
import { passwordStateOf, pendingSteps } from './view';

export const SUSPENDED = refuse('suspended', 'The account is suspended.');

export const SECOND_FACTOR_REQUIRED = refuse(
  'second-factor-required',
  'This needs a second factor as well.',
);

/** Decides whether a correct password may open a portal session (clauses 23, 28 and 29). */
export function openPortal(
  account: Account,
  { passwordId, factorProven }: { passwordId: VaultId; factorProven: boolean },
  now: Instant,
): Decision<AccountEvent> {
  const password = livePassword(account);
  if (account.status !== 'open' || password?.id !== passwordId) return WRONG_CREDENTIALS;
  if (isShut(account, now)) return SUSPENDED;
  if (isIssued(password) && passed(password.expiresAt, now)) return WRONG_CREDENTIALS;
  if (isEnrolled(account) && !factorProven) return SECOND_FACTOR_REQUIRED;

  const events: AccountEvent[] = [];
  if (isIssued(password) && !password.used)
    events.push({ type: 'IssuedPasswordUsed', data: { kind: password.kind } });
  if (isPrivileged(account))
    events.push({ type: 'StaffSignedIn', data: { secondFactor: factorProven } });
  return record(...events);
}

/** Whether a session is still valid. A change of password, among other events, ends it. */
export function sessionHolds(
  account: Account,
  epoch: number,
  now: Instant,
): account is OpenAccount {
  if (account.status !== 'open' || account.sessionEpoch !== epoch || isShut(account, now))
    return false;
  return !(isIssued(account.password) && passed(account.password.expiresAt, now));
}

/** The roles that a session acts with. */
export function activeRoles(
  account: OpenAccount,
  factorProven: boolean,
  policyHistory: PolicyHistory,
  now: Instant,
): readonly Role[] {
  const lacksFactor =
    inForce(policyHistory).policy.staffSecondFactor && !(factorProven && isEnrolled(account));
  const isReady =
    pendingSteps(account, policyHistory, now).length === 0 && !outsideDates(account, now);
  return isReady && !lacksFactor ? account.roles : [];
}

export const VERIFICATION_RESULTS = [
  'ok',
  'invalid',
  'locked',
  'expired',
  'change-required',
  'suspended',
  'second-factor-required',
] as const;

/** `no-access`: the system is registered, and the account has not been given access to it. */
export const SUSPENSION_REASONS = ['no-access', 'not-started', 'ended'] as const;

export interface Verdict {
  readonly result: (typeof VERIFICATION_RESULTS)[number];
  readonly reason?: (typeof SUSPENSION_REASONS)[number];
}

/** The answer that a system gets when it verifies a correct password. */
export function verdictOf(
  account: OpenAccount,
  system:
    { name: string; registered: boolean; fallsShort: boolean; lacksCode?: boolean } | undefined,
  policyHistory: PolicyHistory,
  now: Instant,
): Verdict {
  if (account.suspended || (system && account.suspendedSystems.includes(system.name))) {
    return { result: 'suspended' };
  }
  const reason = outsideDates(account, now);
  if (reason) return { result: 'suspended', reason };
  if (system?.registered && !account.systems.some(({ name }) => name === system.name)) {
    return { result: 'suspended', reason: 'no-access' };
  }
  if (system?.lacksCode) return { result: 'second-factor-required' };
  const state = passwordStateOf(account.password, policyHistory, now);
  if (state === 'expired') return { result: 'expired' };
  return { result: state === 'active' && !system?.fallsShort ? 'ok' : 'change-required' };
}

/** Called when a password in use turns out to fail a standard that was adopted after it. */
export function demandChange(
  account: Account,
  passwordId: VaultId,
  policyHistory: PolicyHistory,
): Decision<AccountEvent> {
  const password = livePassword(account);
  if (password?.kind !== 'chosen' || password.id !== passwordId || password.changeDemanded) {
    return record();
  }
  const policyVersion = inForce(policyHistory).version;
  return record({ type: 'PasswordChangeDemanded', data: { cause: 'standard', policyVersion } });
}

/**
 * An imported password that fails the standard gets a grace period, since its owner was never told
 * the standard.
 */
export function graceImportedPassword(
  account: Account,
  passwordId: VaultId,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  const password = livePassword(account);
  if (password?.kind !== 'chosen' || password.id !== passwordId || !password.unjudged)
    return record();
  const graceEndsAt = after(now, policy.importGraceDays * DAY);
  return record({ type: 'ImportedPasswordFellShort', data: { graceEndsAt, policyVersion } });
}

/** Replaces the hash with a stronger one. The expiry date does not move (clause 25). */
export function rehashPassword(
  account: Account,
  data: { hashId: VaultId; formerHashId: VaultId },
): Decision<AccountEvent> {
  const password = livePassword(account);
  return password?.kind === 'chosen' && password.hashId === data.formerHashId
    ? record({ type: 'PasswordRehashed', data })
    : record();
}

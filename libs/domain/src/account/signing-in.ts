import { record, refuse, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import { judgeAttempt, WRONG_CREDENTIALS, type Attempt } from '../guessing';
import { inForce, type PolicyHistory, type PolicyVersion } from '../policy/history';
import { passed } from '../time';
import type { AccountEvent } from './events';
import { stateOf } from './standing';
import { isIssued, livePassword, type Account, type OpenAccount } from './state';

export const SUSPENDED = refuse('suspended', 'The account is suspended.');

/** `secretId` is the password or set of answers that the attempt was hashed against. */
export function judgeAccountAttempt(
  account: Account,
  attempt: Attempt & { secretId: VaultId | undefined },
  policy: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open') return WRONG_CREDENTIALS;
  const current = attempt.secret === 'password' ? livePassword(account)?.id : account.questionsId;
  // Replaced or spent while it was being hashed: no guess at the present secret was made.
  if (attempt.secretId !== (current ?? undefined)) return WRONG_CREDENTIALS;
  return judgeAttempt(account.guesses, attempt, policy, now);
}

/** Clauses 23, 28 and 29, for a password that has been judged right. */
export function openPortal(
  account: Account,
  passwordId: VaultId,
  now: Instant,
): Decision<AccountEvent> {
  const password = livePassword(account);
  if (account.status !== 'open' || password?.id !== passwordId) return WRONG_CREDENTIALS;
  if (account.suspended) return SUSPENDED;
  if (password.kind === 'chosen') return record();
  if (passed(password.expiresAt, now)) return WRONG_CREDENTIALS;
  return record({ type: 'IssuedPasswordUsed', data: { kind: password.kind } });
}

/** A session dies with the password that opened it, and with whatever else moves the epoch. */
export function sessionHolds(
  account: Account,
  epoch: number,
  now: Instant,
): account is OpenAccount {
  if (account.status !== 'open' || account.sessionEpoch !== epoch) return false;
  return !(isIssued(account.password) && passed(account.password.expiresAt, now));
}

export const VERIFICATION_RESULTS = [
  'ok',
  'invalid',
  'locked',
  'expired',
  'change-required',
  'suspended',
] as const;

export interface Verdict {
  readonly result: (typeof VERIFICATION_RESULTS)[number];
  /** With `suspended`: the system is registered, and the account has not been given access. */
  readonly reason?: 'no-access';
}

/** What a right password is worth to a system. */
export function verdictOf(
  account: OpenAccount,
  system: { name: string; registered: boolean; fallsShort: boolean } | undefined,
  history: PolicyHistory,
  now: Instant,
): Verdict {
  if (account.suspended || (system && account.suspendedSystems.includes(system.name))) {
    return { result: 'suspended' };
  }
  if (system?.registered && !account.systems.some(({ name }) => name === system.name)) {
    return { result: 'suspended', reason: 'no-access' };
  }
  const state = stateOf(account.password, history, now);
  if (state === 'expired') return { result: 'expired' };
  return { result: state === 'active' && !system?.fallsShort ? 'ok' : 'change-required' };
}

/** The password was seen to fall short of a standard that came after it. */
export function demandChange(
  account: Account,
  passwordId: VaultId,
  history: PolicyHistory,
): Decision<AccountEvent> {
  const password = livePassword(account);
  if (password?.kind !== 'chosen' || password.id !== passwordId || password.changeDemanded) {
    return record();
  }
  const policyVersion = inForce(history).version;
  return record({ type: 'PasswordChangeDemanded', data: { cause: 'standard', policyVersion } });
}

/** Clause 25: a stronger hash of the same password moves no date. */
export function rehashPassword(
  account: Account,
  data: { hashId: VaultId; formerHashId: VaultId },
): Decision<AccountEvent> {
  const password = livePassword(account);
  return password?.kind === 'chosen' && password.hashId === data.formerHashId
    ? record({ type: 'PasswordRehashed', data })
    : record();
}

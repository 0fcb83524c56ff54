import type { Instant } from '../envelope';
import { locksOf, type Guesses, type Lock } from '../guessing';
import { inForce, type PolicyHistory } from '../policy/history';
import { expiryOf, minimumAgeEnd } from '../policy/terms';
import { passed } from '../time';
import type { Dates, FactorKind } from './events';
import { historyWindowDates } from './password-history';
import { standingOf, type Standing } from './standing';
import { isIssued, type Account, type OpenAccount, type Password } from './state';

export const PASSWORD_STATES = [
  'none',
  'initial',
  'temporary',
  'active',
  'expired',
  'change-required',
  'revoked',
] as const;
export type PasswordState = (typeof PASSWORD_STATES)[number];

export const STEPS = ['acknowledge-policies', 'set-security-questions', 'change-password'] as const;
export type Step = (typeof STEPS)[number];

export function expiresAtOf(password: Password, policyHistory: PolicyHistory): Instant | null {
  if (password.kind === 'chosen') return expiryOf(password, policyHistory);
  return isIssued(password) ? password.expiresAt : null;
}

/** The state that a password is in until it expires. */
export function stateBeforeExpiry(password: Password): Exclude<PasswordState, 'expired'> {
  if (password.kind !== 'chosen') return password.kind;
  return password.changeDemanded ? 'change-required' : 'active';
}

/** Expiry follows from the deadline and the clock: no timer has to fire. */
export function passwordStateOf(
  password: Password,
  policyHistory: PolicyHistory,
  now: Instant,
): PasswordState {
  return passed(expiresAtOf(password, policyHistory), now)
    ? 'expired'
    : stateBeforeExpiry(password);
}

/** When the last of the running locks ends. */
export function lockedUntil(guesses: Guesses, now: Instant): Instant | null {
  const ends = locksOf(guesses, now).map(({ until }) => until);
  return ends.sort().at(-1) ?? null;
}

/** Clause 23: what the owner must do before the password opens anything but the portal. */
export function pendingSteps(
  account: OpenAccount,
  policyHistory: PolicyHistory,
  now: Instant,
): Step[] {
  if (passwordStateOf(account.password, policyHistory, now) === 'active') return [];
  const steps: Step[] = [];
  if (isIssued(account.password)) {
    const { policy, textVersion } = inForce(policyHistory);
    if (account.acknowledgedText !== textVersion) steps.push('acknowledge-policies');
    if (policy.securityQuestions > 0 && !account.questionsId) steps.push('set-security-questions');
  }
  return [...steps, 'change-password'];
}

/** What queries show of an account at one moment. It holds no personal details. */
export interface AccountView extends Dates {
  readonly accountName: string;
  readonly erased: boolean;
  /** An erased account reads as `ended`. */
  readonly standing: Standing;
  readonly suspended: boolean;
  readonly suspendedSystems: readonly string[];
  /** Some source is locked out. */
  readonly locked: boolean;
  readonly lockedUntil: Instant | null;
  readonly locks: readonly Lock[];
  readonly roles: readonly string[];
  readonly supervisor: string | null;
  readonly systems: readonly string[];
  readonly hasSecurityQuestions: boolean;
  readonly secondFactors: readonly FactorKind[];
  /**
   * The last issued password went to an address that the account no longer has. Whoever reads that
   * address may control the account, so take care before granting it a role.
   */
  readonly issuedToFormerAddress: boolean;
  readonly password: {
    readonly state: PasswordState;
    readonly setAt: Instant | null;
    readonly expiresAt: Instant | null;
    /** Null when no minimum age applies. */
    readonly changeAllowedAt: Instant | null;
    readonly historyCount: number;
    /** When each password in the history window was set, newest first. Null if it is not known. */
    readonly historySetAt: readonly (Instant | null)[];
    /** An issued password whose link still waits to be used. */
    readonly awaitingCollection: boolean;
  };
}

export function accountViewOf(
  account: Exclude<Account, { status: 'unregistered' }>,
  policyHistory: PolicyHistory,
  now: Instant,
): AccountView {
  const open = account.status === 'open' ? account : undefined;
  const password = open?.password ?? { kind: 'none' };
  const state = passwordStateOf(password, policyHistory, now);
  const locks = open ? locksOf(open.guesses, now) : [];
  const { historySize } = inForce(policyHistory).policy;
  const historySetAt = open ? historyWindowDates(open, historySize) : [];
  return {
    accountName: account.accountName,
    erased: !open,
    standing: open ? standingOf(open, now) : 'ended',
    suspended: open?.suspended ?? false,
    suspendedSystems: open?.suspendedSystems ?? [],
    startsAt: open?.startsAt ?? null,
    endsAt: open?.endsAt ?? null,
    locked: locks.length > 0,
    lockedUntil: open ? lockedUntil(open.guesses, now) : null,
    locks,
    roles: open?.roles ?? [],
    supervisor: open?.supervisor ?? null,
    systems: open?.systems.map(({ name }) => name) ?? [],
    hasSecurityQuestions: Boolean(open?.questionsId),
    secondFactors: open?.factors.held.map(({ kind }) => kind) ?? [],
    issuedToFormerAddress: open?.custody.issuedTo === 'gone',
    password: {
      state,
      setAt: 'setAt' in password ? password.setAt : null,
      expiresAt: expiresAtOf(password, policyHistory),
      changeAllowedAt:
        password.kind === 'chosen' && !password.changeDemanded
          ? minimumAgeEnd(password, policyHistory, now)
          : null,
      historyCount: historySetAt.length,
      historySetAt,
      awaitingCollection: isIssued(password) && password.copyId !== null && state !== 'expired',
    },
  };
}

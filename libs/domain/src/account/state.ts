import { refuse, type Refusal } from '../decider';
import type { Instant, Role, VaultId } from '../envelope';
import type { Guesses } from '../guessing';
import type { Terms } from '../policy/terms';

interface Hashed {
  /** The id of its first hash: stays the same through rehashing. */
  readonly id: VaultId;
  readonly hashId: VaultId;
}

export interface IssuedPassword extends Hashed {
  readonly kind: 'initial' | 'temporary';
  readonly setAt: Instant;
  readonly expiresAt: Instant;
  /** Null once the sealed copy is collected or discarded. */
  readonly copyId: VaultId | null;
  readonly used: boolean;
}

export interface ChosenPassword extends Hashed, Terms {
  readonly kind: 'chosen';
  readonly changeDemanded: boolean;
  readonly lastReminder: { readonly days: number; readonly expiresAt: Instant } | null;
}

export type Password = { readonly kind: 'none' | 'revoked' } | IssuedPassword | ChosenPassword;

export interface OpenAccount {
  readonly status: 'open';
  readonly accountName: string;
  readonly personId: VaultId;
  readonly contactId: VaultId;
  readonly supervisor: string | null;
  readonly roles: readonly Role[];
  readonly password: Password;
  /** Clause 27: the hashes of chosen passwords, newest first. */
  readonly history: readonly VaultId[];
  readonly acknowledgedText: number | null;
  readonly questionsId: VaultId | null;
  /** A password alone was enough to set them, so whoever stole it may have. */
  readonly questionsUpdated: boolean;
  readonly guesses: Guesses;
  /** A session lasts only while this stays as it was at sign-in. */
  readonly sessionEpoch: number;
  /** Everyone who has changed the addresses. */
  readonly redirectedBy: readonly string[];
  /** A provisioner changed the addresses, and no issued password has gone through them since. */
  readonly redirectUnconfirmed: boolean;
  readonly recoveryLink: { readonly id: VaultId; readonly expiresAt: Instant } | null;
  /** The last day's recovery requests. */
  readonly recoveryRequests: readonly Instant[];
  readonly suspended: boolean;
  readonly suspendedSystems: readonly string[];
  /** The systems that it may use, and when each one's requirements were last mailed. */
  readonly systems: readonly { readonly name: string; readonly noticeAt: Instant | null }[];
}

export type Account =
  | { readonly status: 'unregistered' }
  | { readonly status: 'erased'; readonly accountName: string }
  | OpenAccount;

export const NO_SUCH_ACCOUNT = refuse('not-found', 'There is no such account.');

export function notOpen(account: Exclude<Account, OpenAccount>): {
  readonly events: readonly never[];
  readonly refusal: Refusal;
} {
  return account.status === 'erased'
    ? refuse('closed', 'The account has been erased.')
    : NO_SUCH_ACCOUNT;
}

export function isIssued(password: Password): password is IssuedPassword {
  return password.kind === 'initial' || password.kind === 'temporary';
}

export function isPrivileged(account: OpenAccount): boolean {
  return account.roles.length > 0;
}

/** The password that a typed one is compared with. A temporary one is spent by its first use. */
export function livePassword(account: Account): IssuedPassword | ChosenPassword | undefined {
  if (account.status !== 'open') return undefined;
  const { password } = account;
  if (password.kind === 'chosen') return password;
  return isIssued(password) && !(password.kind === 'temporary' && password.used)
    ? password
    : undefined;
}

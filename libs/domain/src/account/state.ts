import { refuse, type Refusing } from '../decider';
import type { Actor, Instant, Role, VaultId } from '../envelope';
import type { Guesses } from '../guessing';
import type { Terms } from '../policy/terms';
import { passed } from '../time';
import type { AccountEvent, Dates, Destination } from './events';
import type { AnnouncedDates } from './evolve-dates';
import type { Factors } from './factors';

interface Hashed {
  /** Identifies the password. It is the id of its first hash, and survives rehashing. */
  readonly id: VaultId;
  readonly hashId: VaultId;
  /** The deadline that needs no further `PasswordExpired`. */
  readonly announcedExpiry?: Instant;
}

export interface IssuedPassword extends Hashed {
  readonly kind: 'initial' | 'temporary';
  readonly setAt: Instant;
  readonly expiresAt: Instant;
  /** Null once the sealed copy is collected or discarded. */
  readonly copyId: VaultId | null;
  readonly used: boolean;
  readonly orderedByAdmin: boolean;
}

export interface ChosenPassword extends Hashed, Terms {
  readonly kind: 'chosen';
  readonly changeDemanded: boolean;
  /** The owner reported this password as compromised. */
  readonly ownReport: boolean;
  /** It was imported as a hash, and has not yet been checked against the standard. */
  readonly unjudged: boolean;
  readonly lastReminder: { readonly days: number; readonly expiresAt: Instant } | null;
}

export type Password = { readonly kind: 'none' | 'revoked' } | IssuedPassword | ChosenPassword;

/**
 * Tracks who besides the owner may control the account's mail and security answers. The deciders
 * use it to make sure that no member of staff can take over an account alone.
 */
export interface Custody {
  readonly registeredBy: string;
  /** Everyone but the owner who has changed the addresses. */
  readonly redirectedBy: readonly string[];
  /**
   * An import or a non-administrator changed the addresses, and nothing has confirmed them since.
   */
  readonly unconfirmed: boolean;
  /**
   * Replacing the issued password will confirm the addresses, because someone other than their
   * changer ordered it.
   */
  readonly issueConfirms: boolean;
  /** The last issued password was mailed while the addresses were unconfirmed. */
  readonly issueRedirected: boolean;
  /** What has become of the address to which the last issued password was mailed. */
  readonly issuedTo: Destination | null;
  /** When the owner set the recovery address, if it is theirs. */
  readonly ownAddressSince: Instant | null;
  readonly answers: {
    /** The issued password with which the answers were set; null if it was a chosen one. */
    readonly setWith: VaultId | null;
    /** They were set after a password had been mailed to an unconfirmed address. */
    readonly redirected: boolean;
    /** A later reset or revocation suggests that whoever set them may not be the owner. */
    readonly inDoubt: boolean;
  } | null;
}

export type DoneToday = readonly { readonly type: AccountEvent['type']; readonly at: Instant }[];

interface Link {
  readonly id: VaultId;
  readonly expiresAt: Instant;
}

export interface OpenAccount extends AnnouncedDates {
  readonly status: 'open';
  readonly accountName: string;
  readonly entryUuid?: string;
  readonly personId: VaultId;
  readonly contactId: VaultId;
  readonly supervisor: string | null;
  readonly roles: readonly Role[];
  readonly password: Password;
  /** Clause 27: the hashes of chosen passwords, newest first. */
  readonly history: readonly VaultId[];
  /** The hashes in `history` that the owner reported. They do not count towards its size. */
  readonly reported: readonly VaultId[];
  /** When each password in `history` was set. An import brings no dates for the earlier ones. */
  readonly historySetAt: readonly (Instant | null)[];
  readonly acknowledgedText: number | null;
  readonly questionsId: VaultId | null;
  readonly custody: Custody;
  readonly factors: Factors;
  readonly guesses: Guesses;
  readonly doneToday: DoneToday;
  /** Who has lately lifted a lock, and when. */
  readonly lifts: readonly { readonly by: string; readonly at: Instant }[];
  /** Counts compromise reports. Each one makes the service forget the owner's known browsers. */
  readonly compromises: number;
  /** Each session holds the epoch of its sign-in, so raising this ends all of them. */
  readonly sessionEpoch: number;
  readonly recoveryLink: (Link & { readonly wrongAnswers: number }) | null;
  readonly addressLink: Link | null;
  readonly suspended: boolean;
  /** No one but an import has suspended it wholly, so an import may lift that. */
  readonly suspendedByImport: boolean;
  readonly suspendedSystems: readonly string[];
  /** The systems that it may use, and when each one's requirements were last mailed. */
  readonly systems: readonly { readonly name: string; readonly noticeAt: Instant | null }[];
}

export type Account =
  | { readonly status: 'unregistered' }
  | { readonly status: 'erased'; readonly accountName: string }
  | OpenAccount;

export const NO_SUCH_ACCOUNT = refuse('not-found', 'There is no such account.');

export function notOpen(account: Exclude<Account, OpenAccount>): Refusing {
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

export function isOwner(actor: Actor, { accountName }: Pick<OpenAccount, 'accountName'>): boolean {
  return actor.kind === 'person' && actor.name === accountName;
}

/**
 * Whether the account is suspended or past its end date. One that has not started is not shut, so
 * that its owner can already set it up in the portal.
 */
export function isShut(account: OpenAccount, now: Instant): boolean {
  return account.suspended || passed(account.endsAt, now);
}

export function outsideDates(
  { startsAt, endsAt }: Dates,
  now: Instant,
): 'not-started' | 'ended' | undefined {
  if (passed(endsAt, now)) return 'ended';
  return startsAt !== null && now < startsAt ? 'not-started' : undefined;
}

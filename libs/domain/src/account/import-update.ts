import { allOrNothing, record, type Decision } from '../decider';
import type { Actor, Instant, Recorded, VaultId } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import { passed } from '../time';
import type { Contact, Person } from '../vault-contents';
import type { AccountEvent } from './events';
import { importPassword, suspendByImport, type ImportedPassword } from './importing';
import { reinstateAccess } from './incidents';
import { updateAccount, type AccountChanges, type Update } from './registration';
import { isPrivileged, isShut, outsideDates, type OpenAccount } from './state';

export const COMPARED_FIELDS = [
  ...['email', 'recoveryEmail', 'givenName', 'familyName', 'publicFacts', 'locale', 'posix'],
  ...['supervisor', 'startsAt', 'endsAt', 'suspended', 'passwordHash', 'entryUuid'],
] as const;
export type ComparedField = (typeof COMPARED_FIELDS)[number];

/** What an import file says about an account. A field that it leaves out is not compared. */
export type Listing = AccountChanges & {
  readonly suspended?: boolean;
  readonly passwordHash?: string;
  readonly entryUuid?: string;
};

/** What we hold about an account beyond its state, read from the vault and from past events. */
export interface OnRecord extends Person, Contact {
  /** The hash that was imported, until a first sign-in replaces it. */
  readonly passwordHash?: string;
  readonly suspendedByImport: boolean;
}

export interface Difference {
  readonly field: ComparedField;
  /** Set if an update will keep our value, and gives the reason. */
  readonly kept?: string;
}

export function differencesOf(
  account: OpenAccount,
  held: OnRecord,
  listing: Listing,
  { privileged }: { privileged: boolean },
): Difference[] {
  const here = { ...account, ...held };
  const differing = COMPARED_FIELDS.filter((field) => {
    const [ours, theirs] = [here[field], listing[field]];
    if (theirs === undefined) return false;
    if (field === 'recoveryEmail' && theirs === null && account.custody.ownAddressSince)
      return false;
    // With no UUID or hash on record there is nothing to compare, but an account that has no
    // password can still take one.
    if (ours === undefined && field === 'entryUuid') return false;
    if (ours === undefined && field === 'passwordHash') return account.password.kind === 'none';
    return comparable(field, ours) !== comparable(field, theirs);
  });

  const whyKept = (field: ComparedField): string | undefined => {
    if (isPrivileged(account) && !privileged) return 'The account holds a staff role.';
    if (field === 'suspended' && listing.suspended) return undefined;
    if (differing.includes('entryUuid'))
      return 'By its UUID this is another person of the same name.';
    if (field === 'suspended' && !held.suspendedByImport) return 'No import made this suspension.';
    if (field === 'recoveryEmail' && account.custody.ownAddressSince)
      return 'The owner set this address.';
    if (field === 'passwordHash' && account.password.kind !== 'none')
      return 'An import replaces no password.';
    return undefined;
  };
  return differing.map((field) => ({ field, kept: whyKept(field) }));
}

/** Ignores the letter case of mail addresses and the order of lists. */
function comparable(field: ComparedField, value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'string') return /mail$/.test(field) ? value.toLowerCase() : value;
  if (Array.isArray(value)) return value.toSorted().join('\n');
  return JSON.stringify(value, ['uidNumber', 'gidNumber', 'homeDirectory', 'loginShell']);
}

/**
 * Release 1.0 did not mark the suspensions that an import made. We recognise one by its sharing a
 * request and a time with the registration, which no other suspension does.
 */
export function isFromRegistration(
  suspension: Recorded<AccountEvent>,
  registration: Recorded<AccountEvent>,
): boolean {
  return (
    suspension.correlationId === registration.correlationId &&
    suspension.occurredAt === registration.occurredAt
  );
}

export interface ImportUpdate extends Update {
  readonly password?: ImportedPassword;
  readonly suspension?: { readonly noteId: VaultId } | 'lift';
}

/** Applies the differences that are not kept. */
export function updateFromImport(
  account: OpenAccount,
  { password, suspension, contact, ...update }: ImportUpdate,
  policy: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  return allOrNothing(
    // An administrator's key sends the file, but whoever can edit its source chose the address.
    updateAccount(account, { ...update, contact: contact && { ...contact, byImport: true } }),
    password ? importPassword(password, policy, now) : record(),
    suspensionChanged(account, suspension, update.actor),
  );
}

/** Lifting an import's suspension leaves any suspension from particular systems in place. */
function suspensionChanged(
  account: OpenAccount,
  change: ImportUpdate['suspension'],
  actor: Actor,
): Decision<AccountEvent> {
  if (!change) return record();
  if (change !== 'lift') return suspendByImport(change.noteId);
  const data = { noteId: null, systems: null };
  const decision = reinstateAccess(account, { actor, ...data });
  return decision.refusal
    ? decision
    : record({ type: 'AccessReinstated', data: { ...data, byImport: true } });
}

/** Whether the listing shuts an account that is open now. */
export function wouldShut(
  account: OpenAccount,
  { suspended = false, endsAt = null }: Listing,
  now: Instant,
): boolean {
  return !isShut(account, now) && (suspended || passed(endsAt, now));
}

/**
 * Whether an import may mail a first password. The account must be usable and still lack one, and
 * the file must agree with us on its addresses, dates, suspension and UUID.
 */
export function awaitsLink(
  account: OpenAccount,
  remaining: readonly ComparedField[],
  now: Instant,
): boolean {
  const grave: ComparedField[] = [
    'email',
    'recoveryEmail',
    'suspended',
    'startsAt',
    'endsAt',
    'entryUuid',
  ];
  return (
    lacksFirstPassword(account) &&
    !account.suspended &&
    !outsideDates(account, now) &&
    !remaining.some((field) => grave.includes(field))
  );
}

/** No password was issued, or it went to an address that the account no longer has. */
export function lacksFirstPassword({ password, custody }: OpenAccount): boolean {
  return password.kind === 'none' || (password.kind === 'initial' && custody.issuedTo === 'gone');
}

import { record, refuse, type Decision } from '../decider';
import type { Actor, Instant, VaultId } from '../envelope';
import { isLocked, SIGN_IN_SECRETS, type Source } from '../guessing';
import { after, DAY, passed } from '../time';
import { overDailyLimit } from './daily-limits';
import type { AccountEvent, KeyMade } from './events';
import type { Factor } from './factors';
import { copyDiscarded } from './issuing';
import { SESSION_ENDED } from './onboarding';
import { MAX_REPORTED } from './password-history';
import { sessionHolds } from './signing-in';
import { isOwner, notOpen, type Account, type OpenAccount } from './state';

/** A factor or address that was added this soon before a compromise report may be the thief's. */
export const LATELY = 30 * DAY;

export interface CompromiseReport {
  readonly actor: Actor;
  readonly noteId: VaultId;
  readonly revoke: boolean;
  readonly keysMade: readonly KeyMade[];
  /** The account's addresses without the recovery address, for use if that is withdrawn. */
  readonly bareContactId: VaultId;
  /** If the owner reports, the source from which they will sign in again. */
  readonly source?: Source;
  /** Given if the report is made in the portal. */
  readonly sessionEpoch?: number;
}

const isLate = (at: Instant | null, now: Instant): boolean =>
  at !== null && !passed(after(at, LATELY), now);

export function factorsAddedLately({ factors }: OpenAccount, now: Instant): Factor[] {
  return factors.held.filter(({ addedAt }) => isLate(addedAt, now));
}

/** Clauses 3 and 9. */
export function reportCompromise(
  account: Account,
  { actor, noteId, revoke, keysMade, bareContactId, source, sessionEpoch }: CompromiseReport,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  if (sessionEpoch !== undefined && !sessionHolds(account, sessionEpoch, now)) return SESSION_ENDED;
  const limited = isOwner(actor, account) && whyNoOwnReport(account, now);
  if (limited) return limited;

  const { supervisor, contactId, password } = account;
  const lateFactors = factorsAddedLately(account, now).map(({ kind }) => kind);
  // The report ends the owner's session, and they must sign in again to change the password.
  // Only their first report of a password frees them, or each further one would buy more guesses.
  const isRepeated = password.kind === 'chosen' && password.ownReport;
  const isShutOut =
    source !== undefined &&
    !revoke &&
    !isRepeated &&
    isOwner(actor, account) &&
    SIGN_IN_SECRETS.some((secret) => isLocked(account.guesses, { secret, source }, now));
  const data = {
    noteId,
    revoked: revoke,
    supervisor,
    contactId,
    ...(revoke && account.questionsId !== null && { endsAnswers: revoke }),
    ...(keysMade.length > 0 && { keysMade }),
    ...(lateFactors.length > 0 && { lateFactors }),
    ...(isShutOut && { unlocks: source }),
  };
  const events: AccountEvent[] = [{ type: 'CompromiseReported', data }];
  if (revoke) events.push(...lateFactorsRevoked(account, now));
  if (isLate(account.custody.ownAddressSince, now)) {
    events.push({
      type: 'RecoveryAddressWithdrawn',
      data: { contactId: bareContactId, formerContactId: contactId },
    });
    if (!revoke) events.push(...copyDiscarded(account));
  }
  return record(...events);
}

function whyNoOwnReport(account: OpenAccount, now: Instant): Decision<never> | undefined {
  return account.reported.length >= MAX_REPORTED
    ? refuse(
        'rate-limited',
        'So many of your passwords were reported that security must report this one.',
      )
    : overDailyLimit(account, 'CompromiseReported', now);
}

function lateFactorsRevoked(account: OpenAccount, now: Instant): AccountEvent[] {
  const {
    contactId,
    factors: { codes },
  } = account;
  const events = factorsAddedLately(account, now).map(({ id: factorId, kind }): AccountEvent => ({
    type: 'SecondFactorRemoved',
    data: { factorId, kind, cause: 'revocation', contactId },
  }));
  return codes && isLate(codes.issuedAt, now)
    ? [{ type: 'RecoveryCodesRevoked', data: { codesId: codes.id } }, ...events]
    : events;
}

/** Clause 5b. */
export function suspendAccess(
  account: Account,
  data: { noteId: VaultId; systems: readonly string[] | null },
): Decision<AccountEvent> {
  return account.status === 'open' ? record({ type: 'AccessSuspended', data }) : notOpen(account);
}

/** With no systems named, lifts every suspension. */
export function reinstateAccess(
  account: Account,
  { actor, ...data }: { actor: Actor; noteId: VaultId | null; systems: readonly string[] | null },
): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  if (isOwner(actor, account)) {
    return refuse('forbidden', 'No one may lift their own suspension.');
  }
  if (data.systems && account.suspended) {
    return refuse('invalid-request', 'The account is wholly suspended: reinstate it wholly.', {
      field: 'systems',
    });
  }
  const lifts =
    account.suspended ||
    account.suspendedSystems.some((name) => data.systems?.includes(name) ?? true);
  return lifts ? record({ type: 'AccessReinstated', data }) : record();
}

import {
  ANYONE,
  outsideDates,
  type AccountView,
  type Dates,
  type Instant,
  type Lock,
} from '@passledger/domain';
import type { PasswordUse } from '@passledger/queries';

/** Why the account cannot sign in, and what helps. Empty when nothing on record stops it. */
export function obstaclesOf(
  accountView: AccountView,
  use: PasswordUse,
  now: Instant,
  time: (at: string) => string,
): string[] {
  const { erased, suspended, suspendedSystems, locks } = accountView;
  if (erased) return ['The account has been erased, and its name cannot be used again.'];
  return [
    suspended &&
      'All access is suspended. Only the security team can reinstate it: a reset does not.',
    suspendedSystems.length > 0 &&
      `Access to ${suspendedSystems.join(', ')} is suspended. Only the security team can reinstate it.`,
    datesObstacle(accountView, now, time),
    ...locks.map(
      (lock) => `${WRONG[lock.secret]} locked out ${sourceOf(lock)} until ${time(lock.until)}.`,
    ),
    passwordObstacle(accountView, use),
  ].filter((each) => typeof each === 'string');
}

const WRONG: Record<Lock['secret'], string> = {
  password: 'Wrong passwords',
  'security-answers': 'Wrong security answers',
  'second-factor': 'Wrong codes',
};

function sourceOf({ source, causedBy }: Lock): string {
  if (source === null) return 'every source';
  if (source.startsWith('client:')) return `the API client ${causedBy}`;
  if (source.startsWith('person:')) return `the operator ${causedBy}`;
  return source === ANYONE
    ? 'browsers in which the owner has not signed in before, and other callers without a key,'
    : 'one of the owner’s browsers';
}

function datesObstacle(
  dates: Dates,
  now: Instant,
  time: (at: string) => string,
): string | undefined {
  const outside = outsideDates(dates, now);
  if (outside === 'ended')
    return `It ended on ${time(dates.endsAt ?? now)}. A provisioner can reopen it by moving its last day.`;
  return outside && `It opens no system before it starts, on ${time(dates.startsAt ?? now)}.`;
}

function passwordObstacle(
  { password }: AccountView,
  { issued, used }: PasswordUse,
): string | undefined {
  const { state, awaitingCollection, historyCount } = password;
  if (awaitingCollection) {
    return `The ${state} password has not been collected. The owner must open the link in their mail, then sign in to the portal.`;
  }
  switch (state) {
    case 'none':
      return 'No password has been issued yet. A provisioner issues the initial one.';
    case 'initial':
      return 'The initial password opens only the portal. The owner must sign in there and finish the steps. If they do not have it, a provisioner issues another.';
    case 'temporary':
      return used
        ? 'The temporary password has had its one sign-in, and no new password was chosen. If the owner is no longer signed in, reset it again.'
        : 'The temporary password opens the portal once, and nothing else. The owner must sign in there and choose a new one.';
    case 'change-required':
      return 'The password must be changed. The owner can sign in to the portal with it and choose a new one.';
    case 'revoked':
      return 'The password was revoked after a compromise. Only a reset helps.';
    case 'expired':
      if (!issued)
        return 'The password has expired. It still opens the portal, where the owner can choose a new one.';
      return `The issued password expired before the owner replaced it, and opens nothing. ${historyCount === 0 ? 'Have a provisioner issue another, or reset it.' : 'Reset it again.'}`;
    case 'active':
      return undefined;
  }
}

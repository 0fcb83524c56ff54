import { DAY } from '@passledger/domain';
import { atOnce } from '../at-once';
import { actorKey, isByAdmin, timeOf, type AuditEvent } from '../audit-event';
import { mailed, toOwner } from '../mailed';
import type { ReplayState } from '../state';
import { isByChallenge } from '../state/custody';
import { breach, KEPT, must, note, type Finding, type Statement } from '../statement';

/** An address or a factor added this shortly before a compromise may be the thief's. */
export const SUSPECT_PERIOD = 30 * DAY;

/** Notes what an earlier release allowed, where its log cannot tell honest use from a takeover. */
export function doubt(detail: string): Finding {
  return { ...note(`${detail} Ask the owner whether the account is theirs.`), caveat: 'doubt' };
}

function gainsRole(event: AuditEvent<'StaffRolesAssigned'>, state: ReplayState): boolean {
  return event.data.roles.some((role) => !state.of(event).roles?.includes(role));
}

const DISCARDING = 'the discarding of the issued password';

export const grantDiscardsPassword = atOnce({
  id: 'grant-discards-password',
  clause: 'takeover',
  says: 'Gaining a staff role discards an issued password that no administrator ordered.',
  causes: {
    StaffRolesAssigned(event, state) {
      const { issued, lastIssue } = state.of(event);
      const isForeign = issued !== undefined && !lastIssue?.byAdmin;
      return state.release >= 2 && isForeign && gainsRole(event, state) && [DISCARDING];
    },
  },
  acts: { IssuedPasswordDiscarded: () => DISCARDING },
});

export const grantReachesOwner: Statement = {
  id: 'grant-reaches-owner',
  clause: 'takeover',
  says: 'A staff role goes to an account whose password no other member of staff can have come by.',
  on: {
    StaffRolesAssigned(event, state) {
      const { issued, chosen, lastIssue } = state.of(event);
      if (!lastIssue || !gainsRole(event, state)) return undefined;
      const isDiscarded = state.release >= 2 && !lastIssue.byAdmin;
      const isLive =
        issued &&
        issued.copy !== 'discarded' &&
        event.at < timeOf(issued.expiresAt) &&
        !isDiscarded;
      if (lastIssue.removedBy !== undefined && (chosen || isLive)) {
        const detail = `After its last issued password went out, ${lastIssue.removedBy} changed the addresses, and so may have hidden where it went.`;
        // Since release 2 the administrator is told so before the grant.
        return state.release >= 2 ? note(detail) : doubt(detail);
      }
      return isLive && !lastIssue.byAdmin
        ? note('An issued password that no administrator had ordered gained the role with it.')
        : KEPT;
    },
  },
};

export const answersEnd: Statement = {
  id: 'answers-end',
  clause: 'takeover',
  says: 'Security answers end with a revocation, and with a reset that they did not prove if they were set through a redirected address.',
  on: {
    CompromiseReported(event, state) {
      const { revoked, endsAnswers = false } = event.data;
      if (state.release < 2 || !revoked || !state.of(event).answers) return undefined;
      return must(endsAnswers, 'The answers outlived the revocation.');
    },
    AssistedResetPerformed(event, state) {
      if (state.release < 2 || !state.of(event).answers?.fromRedirected) return undefined;
      const { endsAnswers = false } = event.data;
      return must(endsAnswers || isByChallenge(event), 'The answers outlived the reset.');
    },
  },
};

/** Explains how whoever redirected the mail could recover the account alone, if they could. */
function whyAlone(event: AuditEvent, state: ReplayState, answered: boolean): string | undefined {
  const { redirectedBy, answers } = state.of(event);
  if (redirectedBy === undefined) return undefined;
  const redirected = `${redirectedBy} had chosen where the mail goes, nothing had confirmed that`;
  if (!answered) return `${redirected}, and no answers were asked for.`;
  return answers?.outlived && `${redirected}, and the answers had outlived ${answers.outlived}.`;
}

export const recoveryReachesOwner: Statement = {
  id: 'recovery-reaches-owner',
  clause: 'takeover',
  says: "No account is recovered through an address that staff chose and nothing confirmed, unless with answers that are still surely the owner's.",
  on: {
    RecoveryRequested(event, state) {
      if (state.release < 2) return undefined;
      const alone = whyAlone(event, state, state.policyOf(event).securityQuestions > 0);
      return alone ? breach(alone) : KEPT;
    },
    PasswordChanged(event, state) {
      const { recovery } = event.data;
      if (!recovery) return undefined;
      const alone = whyAlone(event, state, recovery.answered);
      if (!alone) return KEPT;
      const linkAt = state.of(event).link?.at ?? event.at;
      return linkAt > state.secondReleaseAt ? breach(alone) : doubt(alone);
    },
  },
};

function byRegistrar(
  event: AuditEvent<'AssistedResetPerformed' | 'SecondFactorReset'>,
  state: ReplayState,
): Finding {
  if (isByAdmin(event) || state.of(event).registrar !== actorKey(event)) return KEPT;
  const detail = `${event.actor.name} had also registered the account, and so chose its addresses.`;
  const isForbidden =
    event.type === 'AssistedResetPerformed'
      ? !state.policyOf(event).registrarMayReset
      : state.everyPolicyAt(event.at, (policy) => !policy.registrarMayReset);
  return isForbidden ? breach(detail) : note(detail);
}

export const resetByRegistrar: Statement = {
  id: 'reset-by-registrar',
  clause: 'takeover',
  says: 'Whoever registered an account resets it only where the policy allows that, and each such reset is noted.',
  on: { AssistedResetPerformed: byRegistrar, SecondFactorReset: byRegistrar },
};

const WITHDRAWAL = 'the withdrawal of the recovery address';

export const lateAddressWithdrawn = atOnce({
  id: 'late-address-withdrawn',
  clause: 'takeover',
  says: 'A compromise withdraws a recovery address that was set with the password in the 30 days before.',
  causes: {
    CompromiseReported: (event, state) =>
      event.at < (state.of(event).ownAddressAt ?? -Infinity) + SUSPECT_PERIOD && [WITHDRAWAL],
  },
  acts: { RecoveryAddressWithdrawn: () => WITHDRAWAL },
});

export const addressLinksMailed = mailed({
  id: 'address-link-mailed',
  clause: 'takeover',
  says: 'A link goes to each recovery address that an owner proposes.',
  notifications: { 'address-link': { RecoveryAddressProposed: toOwner } },
});

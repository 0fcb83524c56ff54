import { DAY, type AccountEvent, type GuessEvent } from '@passledger/domain';
import { isByOwner, timeOf, type AuditEvent } from '../audit-event';
import type { ReplayState } from '../state';
import { isPrivileged } from '../state/account';
import { countOf } from '../state/guesses';
import { HOLDERS, NO_CHANGE, type Causes, type Party } from './cause';
import type { FactorType } from './factors';
import {
  fromAddressOnRecord,
  hasAccess,
  hasChosen,
  needsAccess,
  newCopy,
  newLink,
  notPrivileged,
  notShut,
  signedIn,
  toAddressOnRecord,
} from './preconditions';

const REPORTERS: readonly Party[] = ['owner', 'security'];

function provisionerUnlessPrivileged(event: AuditEvent, state: ReplayState): Party[] {
  return [isPrivileged(state.of(event)) ? 'admin' : 'provisioner'];
}

export const ACCOUNT_CAUSES: Causes<
  Exclude<AccountEvent['type'], GuessEvent['type'] | FactorType>
> = {
  AccountRegistered: {
    position: 'first',
    by: ['provisioner'],
    needs: [({ data, subject }) => data.accountName !== subject && 'It names another account.'],
  },
  PersonalDetailsUpdated: { by: ['provisioner'], needs: [] },
  AccountDatesSet: {
    by: provisionerUnlessPrivileged,
    needs: [
      (event, state) => {
        const { startsAt = null, endsAt = null } = state.of(event).dates ?? {};
        return startsAt === event.data.startsAt && endsAt === event.data.endsAt && NO_CHANGE;
      },
    ],
  },
  SupervisorChanged: {
    by: provisionerUnlessPrivileged,
    needs: [(event, state) => event.data.supervisor === state.of(event).supervisor && NO_CHANGE],
  },
  ContactChanged: {
    by: (event, state) =>
      event.data.linkId ? ['owner'] : provisionerUnlessPrivileged(event, state),
    needs: [
      fromAddressOnRecord,
      (event, state) => {
        const [{ linkId }, { addressLink }] = [event.data, state.of(event)];
        if (!linkId) return undefined;
        const holds = addressLink?.id === linkId && event.at < timeOf(addressLink.expiresAt);
        return holds ? signedIn(event, state) : 'Its link was unknown, spent or expired.';
      },
    ],
  },
  RecoveryAddressProposed: { by: ['owner'], needs: [signedIn, notPrivileged, newLink] },
  RecoveryAddressWithdrawn: { by: REPORTERS, needs: [fromAddressOnRecord] },
  StaffRolesAssigned: {
    by: ['admin'],
    needs: [
      (event, state) =>
        event.data.roles.join() === (state.of(event).roles ?? []).join() && NO_CHANGE,
    ],
  },
  AccountErased: { by: ['admin'], needs: [] },

  PasswordImported: { by: ['admin'], needs: [] },
  InitialPasswordIssued: { by: provisionerUnlessPrivileged, needs: [newCopy] },
  AssistedResetPerformed: { by: ['helpdesk'], needs: [newCopy, toAddressOnRecord] },
  IssuedPasswordCollected: { by: ['owner'], needs: [] },
  IssuedPasswordUsed: { by: ['owner'], needs: [] },
  IssuedCopyDiscarded: {
    by: ['service', 'provisioner', ...REPORTERS],
    needs: [
      (event, state) => {
        const { issued } = state.of(event);
        if (issued?.copy !== 'waiting' || issued.copyId !== event.data.copyId)
          return 'No such copy was waiting.';
        const isEarly = event.actor.kind === 'service' && event.at < timeOf(issued.expiresAt);
        return isEarly && 'The password had not expired.';
      },
    ],
  },
  IssuedPasswordDiscarded: { by: ['admin'], needs: [] },
  StaffSignedIn: {
    by: ['owner'],
    needs: [signedIn, (event, state) => !isPrivileged(state.of(event)) && 'It held no staff role.'],
  },
  PoliciesAcknowledged: {
    by: ['owner'],
    needs: [
      signedIn,
      (event, state) => event.data.textVersion === state.of(event).acknowledged && NO_CHANGE,
    ],
  },
  SecurityQuestionsSet: {
    by: ['owner'],
    needs: [
      signedIn,
      toAddressOnRecord,
      (event, state) =>
        state.of(event).chosen && !event.data.updated && 'The owner was not to be told of it.',
    ],
  },
  PasswordChanged: {
    by: ({ data }) => (['issued', 'recovered'].includes(data.reason) ? ['owner'] : HOLDERS),
    needs: [
      toAddressOnRecord,
      (event, state) => {
        const { issued, chosen } = state.of(event);
        if (chosen && chosen.hashId === event.data.hashId) return NO_CHANGE;
        if (event.data.afterOwnReport && !chosen?.reportedByOwner)
          return 'The owner had made no report.';
        const isAmiss = event.data.reason === 'issued' ? chosen : issued;
        return isAmiss && 'Its reason does not fit the password that it replaces.';
      },
    ],
  },
  PasswordRehashed: {
    by: HOLDERS,
    needs: [
      (event, state) =>
        event.data.formerHashId !== state.of(event).chosen?.hashId &&
        'That was not the hash of the present password.',
    ],
  },
  PasswordChangeDemanded: {
    by: ({ data }) => (data.cause === 'import' ? ['admin'] : HOLDERS),
    needs: [hasChosen, (event, state) => state.of(event).chosen?.demanded && NO_CHANGE],
  },
  ImportedPasswordFellShort: {
    by: HOLDERS,
    needs: [
      (event, state) =>
        !state.of(event).chosen?.imported && 'The password was not an imported one.',
      (event, state) => state.of(event).chosen?.graceEndsAt && 'It had been given its grace.',
    ],
  },
  ExpiryReminderDue: { by: ['service'], needs: [hasChosen] },
  PasswordExpired: { by: ['service'], needs: [] },
  AccountStarted: { by: ['service'], needs: [] },
  AccountEnded: { by: ['service'], needs: [] },
  EndReminderDue: { by: ['service'], needs: [] },

  RecoveryRequested: {
    by: ['anonymous'],
    needs: [
      hasChosen,
      notShut,
      notPrivileged,
      newLink,
      (event, state) => {
        const today = (state.of(event).linksAt ?? []).filter((at) => event.at < at + DAY);
        return (
          today.length >= state.policyOf(event).recoveryLinksPerDay && "The day's links were spent."
        );
      },
    ],
  },
  RecoveryDeclined: {
    by: ['anonymous'],
    needs: [
      toAddressOnRecord,
      (event, state) =>
        event.at < (state.of(event).declinedAt ?? -Infinity) + DAY &&
        'The owner had been told within a day.',
    ],
  },
  RecoveryLinkEnded: { by: ['anonymous'], needs: [] },

  CompromiseReported: {
    by: ({ data }) => (data.revoked ? ['security'] : REPORTERS),
    needs: [
      toAddressOnRecord,
      (event) =>
        event.data.unlocks !== undefined &&
        !isByOwner(event) &&
        "Only the owner's own report frees a source from a lock.",
    ],
  },
  AccessSuspended: { by: ['security'], needs: [] },
  AccessReinstated: {
    by: ['security'],
    needs: [
      (event) => isByOwner(event) && 'No one may lift their own suspension.',
      (event, state) => {
        const { suspendedAt, suspendedFrom = [] } = state.of(event);
        const lifts = suspendedFrom.some((name) => event.data.systems?.includes(name) ?? true);
        return typeof suspendedAt !== 'number' && !lifts && NO_CHANGE;
      },
    ],
  },

  SystemAccessGranted: {
    by: ['its-system-owner'],
    needs: [
      ({ data }, state) => !state.owners.has(data.system) && 'There was no such system.',
      (event, state) => hasAccess(event, state) && NO_CHANGE,
    ],
  },
  SystemAccessWithdrawn: { by: ['its-system-owner'], needs: [needsAccess] },
  RequirementsNoticeDue: {
    by: ['its-system-owner', 'service'],
    needs: [
      needsAccess,
      ({ data }, state) =>
        !state.systems.get(data.system)?.everHeightened && 'The system had no requirements.',
    ],
  },

  LockLifted: {
    by: ['helpdesk', 'operator'],
    needs: [
      (event, state) =>
        (event.data.codes
          ? (['second-factor'] as const)
          : (['password', 'security-answers'] as const)
        )
          .flatMap((secret) => countOf(state.of(event), secret).locks)
          .every(({ until }) => until <= event.at) && NO_CHANGE,
      (event, state) =>
        event.data.codes === true &&
        event.at < (state.of(event).codesLiftedAt ?? -Infinity) + DAY &&
        'A lock on codes had been lifted within a day.',
    ],
  },
};

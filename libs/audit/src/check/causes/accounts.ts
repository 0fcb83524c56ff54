import { DAY, type AccountEvent, type GuessEvent } from '@passledger/domain';
import type { Past } from '../past';
import { isPrivileged } from '../past/account';
import { countOf } from '../past/guesses';
import { isByOwner, timeOf, type Seen } from '../seen';
import { ACCOUNT, HOLDERS, NO_CHANGE, type Causes, type Party } from './cause';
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
} from './needs';

const REPORTERS: readonly Party[] = ['owner', 'security'];

function provisionerUnlessPrivileged(event: Seen, past: Past): Party[] {
  return [isPrivileged(past.of(event)) ? 'admin' : 'provisioner'];
}

export const ACCOUNT_CAUSES: Causes<
  Exclude<AccountEvent['type'], GuessEvent['type'] | FactorType>
> = {
  AccountRegistered: {
    ...ACCOUNT,
    place: 'first',
    by: ['provisioner'],
    needs: [({ data, subject }) => data.accountName !== subject && 'It names another account.'],
  },
  PersonalDetailsUpdated: { ...ACCOUNT, by: ['provisioner'], needs: [] },
  AccountDatesSet: {
    ...ACCOUNT,
    by: provisionerUnlessPrivileged,
    needs: [
      (event, past) => {
        const { startsAt = null, endsAt = null } = past.of(event).dates ?? {};
        return startsAt === event.data.startsAt && endsAt === event.data.endsAt && NO_CHANGE;
      },
    ],
  },
  SupervisorChanged: {
    ...ACCOUNT,
    by: provisionerUnlessPrivileged,
    needs: [(event, past) => event.data.supervisor === past.of(event).supervisor && NO_CHANGE],
  },
  ContactChanged: {
    ...ACCOUNT,
    by: (event, past) => (event.data.linkId ? ['owner'] : provisionerUnlessPrivileged(event, past)),
    needs: [
      fromAddressOnRecord,
      (event, past) => {
        const [{ linkId }, { addressLink }] = [event.data, past.of(event)];
        if (!linkId) return undefined;
        const holds = addressLink?.id === linkId && event.at < timeOf(addressLink.expiresAt);
        return holds ? signedIn(event, past) : 'Its link was unknown, spent or expired.';
      },
    ],
  },
  RecoveryAddressProposed: { ...ACCOUNT, by: ['owner'], needs: [signedIn, notPrivileged, newLink] },
  RecoveryAddressWithdrawn: { ...ACCOUNT, by: REPORTERS, needs: [fromAddressOnRecord] },
  StaffRolesAssigned: {
    ...ACCOUNT,
    by: ['admin'],
    needs: [
      (event, past) => event.data.roles.join() === (past.of(event).roles ?? []).join() && NO_CHANGE,
    ],
  },
  AccountErased: { ...ACCOUNT, by: ['admin'], needs: [] },

  PasswordImported: { ...ACCOUNT, by: ['admin'], needs: [] },
  InitialPasswordIssued: { ...ACCOUNT, by: provisionerUnlessPrivileged, needs: [newCopy] },
  AssistedResetPerformed: { ...ACCOUNT, by: ['helpdesk'], needs: [newCopy, toAddressOnRecord] },
  IssuedPasswordCollected: { ...ACCOUNT, by: ['owner'], needs: [] },
  IssuedPasswordUsed: { ...ACCOUNT, by: ['owner'], needs: [] },
  IssuedCopyDiscarded: {
    ...ACCOUNT,
    by: ['service', 'provisioner', ...REPORTERS],
    needs: [
      (event, past) => {
        const { issued } = past.of(event);
        if (issued?.copy !== 'waiting' || issued.copyId !== event.data.copyId)
          return 'No such copy was waiting.';
        const isEarly = event.actor.kind === 'service' && event.at < timeOf(issued.expiresAt);
        return isEarly && 'The password had not expired.';
      },
    ],
  },
  IssuedPasswordDiscarded: { ...ACCOUNT, by: ['admin'], needs: [] },
  StaffSignedIn: {
    ...ACCOUNT,
    by: ['owner'],
    needs: [signedIn, (event, past) => !isPrivileged(past.of(event)) && 'It held no staff role.'],
  },
  PoliciesAcknowledged: {
    ...ACCOUNT,
    by: ['owner'],
    needs: [
      signedIn,
      (event, past) => event.data.textVersion === past.of(event).acknowledged && NO_CHANGE,
    ],
  },
  SecurityQuestionsSet: {
    ...ACCOUNT,
    by: ['owner'],
    needs: [
      signedIn,
      toAddressOnRecord,
      (event, past) =>
        past.of(event).chosen && !event.data.updated && 'The owner was not to be told of it.',
    ],
  },
  PasswordChanged: {
    ...ACCOUNT,
    by: ({ data }) => (['issued', 'recovered'].includes(data.reason) ? ['owner'] : HOLDERS),
    needs: [
      toAddressOnRecord,
      (event, past) => {
        const { issued, chosen } = past.of(event);
        if (chosen && chosen.hashId === event.data.hashId) return NO_CHANGE;
        if (event.data.afterOwnReport && !chosen?.reportedByOwner)
          return 'The owner had made no report.';
        const isAmiss = event.data.reason === 'issued' ? chosen : issued;
        return isAmiss && 'Its reason does not fit the password that it replaces.';
      },
    ],
  },
  PasswordRehashed: {
    ...ACCOUNT,
    by: HOLDERS,
    needs: [
      (event, past) =>
        event.data.formerHashId !== past.of(event).chosen?.hashId &&
        'That was not the hash of the present password.',
    ],
  },
  PasswordChangeDemanded: {
    ...ACCOUNT,
    by: ({ data }) => (data.cause === 'import' ? ['admin'] : HOLDERS),
    needs: [hasChosen, (event, past) => past.of(event).chosen?.demanded && NO_CHANGE],
  },
  ImportedPasswordFellShort: {
    ...ACCOUNT,
    by: HOLDERS,
    needs: [
      (event, past) => !past.of(event).chosen?.imported && 'The password was not an imported one.',
      (event, past) => past.of(event).chosen?.graceEndsAt && 'It had been given its grace.',
    ],
  },
  ExpiryReminderDue: { ...ACCOUNT, by: ['service'], needs: [hasChosen] },

  RecoveryRequested: {
    ...ACCOUNT,
    by: ['anonymous'],
    needs: [
      hasChosen,
      notShut,
      notPrivileged,
      newLink,
      (event, past) => {
        const today = (past.of(event).linksAt ?? []).filter((at) => event.at < at + DAY);
        return (
          today.length >= past.policyOf(event).recoveryLinksPerDay && "The day's links were spent."
        );
      },
    ],
  },
  RecoveryDeclined: {
    ...ACCOUNT,
    by: ['anonymous'],
    needs: [
      toAddressOnRecord,
      (event, past) =>
        event.at < (past.of(event).declinedAt ?? -Infinity) + DAY &&
        'The owner had been told within a day.',
    ],
  },
  RecoveryLinkEnded: { ...ACCOUNT, by: ['anonymous'], needs: [] },

  CompromiseReported: {
    ...ACCOUNT,
    by: ({ data }) => (data.revoked ? ['security'] : REPORTERS),
    needs: [
      toAddressOnRecord,
      (event) =>
        event.data.unlocks !== undefined &&
        !isByOwner(event) &&
        "Only the owner's own report frees a source from a lock.",
    ],
  },
  AccessSuspended: { ...ACCOUNT, by: ['security'], needs: [] },
  AccessReinstated: {
    ...ACCOUNT,
    by: ['security'],
    needs: [
      (event) => isByOwner(event) && 'No one may lift their own suspension.',
      (event, past) => {
        const { suspendedAt, suspendedFrom = [] } = past.of(event);
        const lifts = suspendedFrom.some((name) => event.data.systems?.includes(name) ?? true);
        return typeof suspendedAt !== 'number' && !lifts && NO_CHANGE;
      },
    ],
  },

  SystemAccessGranted: {
    ...ACCOUNT,
    by: ['its-system-owner'],
    needs: [
      ({ data }, past) => !past.owners.has(data.system) && 'There was no such system.',
      (event, past) => hasAccess(event, past) && NO_CHANGE,
    ],
  },
  SystemAccessWithdrawn: { ...ACCOUNT, by: ['its-system-owner'], needs: [needsAccess] },
  RequirementsNoticeDue: {
    ...ACCOUNT,
    by: ['its-system-owner', 'service'],
    needs: [
      needsAccess,
      ({ data }, past) =>
        !past.systems.get(data.system)?.everHeightened && 'The system had no requirements.',
    ],
  },

  LockLifted: {
    ...ACCOUNT,
    by: ['helpdesk', 'operator'],
    needs: [
      (event, past) =>
        (event.data.codes
          ? (['second-factor'] as const)
          : (['password', 'security-answers'] as const)
        )
          .flatMap((secret) => countOf(past.of(event), secret).locks)
          .every(({ until }) => until <= event.at) && NO_CHANGE,
      (event, past) =>
        event.data.codes === true &&
        event.at < (past.of(event).codesLiftedAt ?? -Infinity) + DAY &&
        'A lock on codes had been lifted within a day.',
    ],
  },
};

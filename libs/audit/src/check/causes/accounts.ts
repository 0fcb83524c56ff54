import { DAY, type AccountEvent } from '@passledger/domain';
import type { Past } from '../past';
import { isPrivileged, shutAt } from '../past/account';
import { countOf } from '../past/guesses';
import { isByOwner, timeOf, type Seen } from '../seen';
import { NO_CHANGE, type Causes, type Need, type Party } from './cause';

const ACCOUNT = { in: ['account'] };
const ACCOUNT_OR_GROUP = { in: ['account', 'group'] };

/** Whoever can have a right password at hand. */
const HOLDERS: readonly Party[] = ['owner', 'verifier'];
const REPORTERS: readonly Party[] = ['owner', 'security'];

function provisionerUnlessPrivileged(event: Seen, past: Past): Party[] {
  return [isPrivileged(past.of(event)) ? 'admin' : 'provisioner'];
}

/** An event of the first release that names no secret may be about the password or the answers. */
function guessers({ stream, data }: Seen<'AttemptFailed' | 'LockImposed' | 'FailuresCleared'>) {
  if (stream.startsWith('group-')) return ['verifier'] as const;
  if (data.secret === 'security-answers') return ['owner', 'helpdesk'] as const;
  return data.secret ? HOLDERS : ([...HOLDERS, 'helpdesk'] as const);
}

function guessersOrStrangers(event: Seen<'AttemptFailed' | 'LockImposed'>): Party[] {
  return [...guessers(event), ...(event.stream.startsWith('group-') ? [] : ['anonymous' as const])];
}

const notShut: Need = (event, past) =>
  shutAt(past.of(event)) <= event.at && 'The account was suspended or had ended.';

const notPrivileged: Need = (event, past) =>
  isPrivileged(past.of(event)) && 'The account was privileged.';

const hasChosen: Need = (event, past) =>
  !past.of(event).chosen && 'The account had no chosen password.';

const enrolled: Need = (event, past) =>
  !past.of(event).factors && 'The account had no second factor.';

const signedIn: Need = (event, past) => {
  const { chosen, issued } = past.of(event);
  const opened = chosen ?? (issued?.uses && event.at < timeOf(issued.expiresAt));
  return opened ? notShut(event, past) : 'No password had opened a session.';
};

const toAddressOnRecord: Need<Seen & { data: { contactId: string } }> = (event, past) =>
  event.data.contactId !== past.of(event).contactId &&
  'It names other addresses than those on record.';

const fromAddressOnRecord: Need<Seen & { data: { formerContactId: string } }> = (event, past) =>
  event.data.formerContactId !== past.of(event).contactId &&
  'It replaces other addresses than those on record.';

const hasAccess = (event: Seen & { data: { system: string } }, past: Past): boolean =>
  past.of(event).systems?.some(({ name }) => name === event.data.system) === true;

const needsAccess: Need<Seen & { data: { system: string } }> = (event, past) =>
  !hasAccess(event, past) && `The account had no access to ${event.data.system}.`;

export const ACCOUNT_CAUSES: Causes<AccountEvent['type']> = {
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
  RecoveryAddressProposed: { ...ACCOUNT, by: ['owner'], needs: [signedIn, notPrivileged] },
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
  InitialPasswordIssued: { ...ACCOUNT, by: provisionerUnlessPrivileged, needs: [] },
  AssistedResetPerformed: { ...ACCOUNT, by: ['helpdesk'], needs: [toAddressOnRecord] },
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
    needs: [toAddressOnRecord],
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

  AttemptFailed: { ...ACCOUNT_OR_GROUP, by: guessersOrStrangers, needs: [] },
  LockImposed: { ...ACCOUNT_OR_GROUP, by: guessersOrStrangers, needs: [] },
  FailuresCleared: { ...ACCOUNT_OR_GROUP, by: guessers, needs: [] },
  LockLifted: {
    ...ACCOUNT,
    by: ['helpdesk'],
    needs: [
      (event, past) =>
        (['password', 'security-answers'] as const)
          .flatMap((secret) => countOf(past.of(event), secret).locks)
          .every(({ until }) => until <= event.at) && NO_CHANGE,
    ],
  },

  SecondFactorAdded: {
    ...ACCOUNT,
    by: ['owner'],
    needs: [
      signedIn,
      toAddressOnRecord,
      (event, past) =>
        past.of(event).factors?.some(({ id }) => id === event.data.factorId) && NO_CHANGE,
    ],
  },
  SecondFactorRemoved: {
    ...ACCOUNT,
    by: ({ data }) => [data.cause === 'owner' ? 'owner' : 'security'],
    needs: [
      (event, past) => event.data.cause === 'owner' && signedIn(event, past),
      toAddressOnRecord,
      (event, past) =>
        !past.of(event).factors?.some(({ id }) => id === event.data.factorId) && NO_CHANGE,
    ],
  },
  SecondFactorReset: {
    ...ACCOUNT,
    by: ({ data }) => [data.proof ? 'helpdesk' : 'operator'],
    needs: [enrolled, toAddressOnRecord],
  },
  RecoveryCodesIssued: {
    ...ACCOUNT,
    by: ['owner'],
    needs: [signedIn, enrolled, toAddressOnRecord],
  },
  RecoveryCodeUsed: { ...ACCOUNT, by: HOLDERS, needs: [toAddressOnRecord] },
  RecoveryCodesRevoked: { ...ACCOUNT, by: ['security'], needs: [] },
};

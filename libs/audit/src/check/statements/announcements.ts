import { DAY, type Instant } from '@passledger/domain';
import { moment } from '../../words';
import { timeOf, type AuditEvent, type EventRef } from '../audit-event';
import { done, MAX_DELAY, neglected } from '../background-work';
import { expiryOf } from '../deadlines';
import { mailed, toOwner } from '../mailed';
import type { ReplayState } from '../state';
import { shutAt, type AccountState } from '../state/account';
import {
  breach,
  must,
  type BlamedFinding,
  type Finding,
  type Judge,
  type Statement,
} from '../statement';

/** A deadline that has not been announced. */
interface Unannounced {
  readonly what: string;
  /** The date that the announcement must name. */
  readonly date: number;
  /** Later than `date` if that was already in the past when it was set. */
  readonly dueAt: number;
  /** The event to blame if the announcement is missing. */
  readonly since: EventRef;
}

type Finder = (account: AccountState, state: ReplayState) => Unannounced | undefined;

function expiry(
  { issued, chosen, announcedExpiry }: AccountState,
  state: ReplayState,
  policyVersion?: number,
): Unannounced | undefined {
  const since = issued?.event ?? chosen?.since;
  const date = chosen ? expiryOf(chosen, state, policyVersion) : timeOf(issued?.expiresAt ?? null);
  if (!since || date === timeOf(announcedExpiry ?? null)) return undefined;
  return { what: "The announcement of the password's expiry", date, dueAt: date, since };
}

const start: Finder = ({ dates, startDueAt: dueAt }) => {
  if (!dates || dueAt === undefined) return undefined;
  const what = "The announcement of the account's start";
  return { what, date: timeOf(dates.startsAt), dueAt, since: dates.since };
};

const end: Finder = ({ dates, endDueAt: dueAt }) => {
  if (!dates || dueAt === undefined) return undefined;
  const what = "The announcement of the account's end";
  return { what, date: timeOf(dates.endsAt), dueAt, since: dates.since };
};

function judgeAnnouncement(
  owed: Unannounced | undefined,
  date: Instant,
  { at }: AuditEvent,
  state: ReplayState,
): Finding {
  if (owed?.date !== timeOf(date))
    return breach(`No deadline at ${moment(date)} was waiting to be announced.`);
  if (at < owed.dueAt) return breach('The deadline had not passed.');
  if (owed.dueAt < state.thirdReleaseAt) return breach('The deadline passed before the upgrade.');
  return done(owed.what, owed.since, owed.dueAt, at);
}

export const announcementsTrue: Statement = {
  id: 'announcement-true',
  clause: 'log',
  says: "An announcement of a password's expiry, or of an account's start or end, names a real deadline and comes once.",
  on: {
    PasswordExpired(event, state) {
      const account = state.of(event);
      const { kind, expiresAt, tellsOwner, policyVersion } = event.data;
      const mustTell = state.policyOf(event).mailWhenExpired && event.at < shutAt(account);
      if (kind !== (account.chosen ? 'chosen' : account.issued?.kind))
        return breach(`The account had no ${kind} password.`);
      if (tellsOwner !== mustTell)
        return breach(`The owner was ${mustTell ? '' : 'not '}to be told of it.`);
      return judgeAnnouncement(expiry(account, state, policyVersion), expiresAt, event, state);
    },
    AccountStarted: (event, state) =>
      judgeAnnouncement(start(state.of(event), state), event.data.startsAt, event, state),
    AccountEnded: (event, state) =>
      judgeAnnouncement(end(state.of(event), state), event.data.endsAt, event, state),
    EndReminderDue(event, state) {
      const account = state.of(event);
      const { endsAt } = event.data;
      const days = state.policyOf(event).endReminderDays;
      if (endsAt !== account.dates?.endsAt)
        return breach(`The account did not end at ${moment(endsAt)}.`);
      if (account.endReminded) return breach('It had been given before.');
      return must(
        days !== null && timeOf(endsAt) - days * DAY <= event.at && event.at < shutAt(account),
        'No reminder was due.',
      );
    },
  },
};

/** A deadline that is replaced soon after it has passed may honestly go unannounced. */
function missing(
  finders: readonly Finder[],
  account: AccountState,
  state: ReplayState,
  until: number,
): BlamedFinding[] {
  return finders.flatMap((find) => {
    const owed = find(account, state);
    if (!owed || owed.dueAt < state.thirdReleaseAt || until - owed.dueAt <= MAX_DELAY) return [];
    return [neglected(owed.what, owed.since, owed.dueAt, until, state)];
  });
}

/** Judges an event after which these deadlines can no longer be announced. */
function replaces(...finders: Finder[]): Judge {
  return (event, state) => {
    const findings = missing(finders, state.of(event), state, event.at);
    return findings.find(({ outcome }) => outcome === 'breach') ?? findings[0];
  };
}

export const deadlinesAnnounced: Statement = {
  id: 'deadline-announced',
  clause: 'log',
  says: 'From release 1.2 on, the log says when a password expires, and when an account starts or ends.',
  on: {
    InitialPasswordIssued: replaces(expiry),
    AssistedResetPerformed: replaces(expiry),
    IssuedPasswordDiscarded: replaces(expiry),
    PasswordChanged: replaces(expiry),
    PasswordImported: replaces(expiry),
    CompromiseReported: (event, state) =>
      event.data.revoked ? replaces(expiry)(event, state) : undefined,
    AccountDatesSet: replaces(start, end),
    AccountErased: replaces(expiry, start, end),
  },
  *atEnd(state, until) {
    for (const account of state.accounts()) {
      // Yielding for every account lets the caller pause.
      yield undefined;
      yield* missing([expiry, start, end], account, state, until);
    }
  },
};

export const announcementsMailed = mailed({
  id: 'announcement-mailed',
  clause: '25',
  says: 'Where the policy says so, the owner is mailed that their password has expired, or that their account will end.',
  notifications: {
    'expired-notice': { PasswordExpired: (event) => event.data.tellsOwner && toOwner(event) },
    'end-reminder': { EndReminderDue: toOwner },
  },
});

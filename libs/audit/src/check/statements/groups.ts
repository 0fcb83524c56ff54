import { moment } from '../../words';
import { atOnce } from '../at-once';
import { timeOf, type AuditEvent, type EventRef } from '../audit-event';
import { done, doneUrgently, undone } from '../background-work';
import { daysAfter, expiryOf } from '../deadlines';
import { mailed } from '../mailed';
import type { ReplayState } from '../state';
import { endedAt } from '../state/account';
import { breach, KEPT, must, type Finding, type Statement } from '../statement';

export const groupMembersOnly: Statement = {
  id: 'group-members-only',
  clause: '20',
  says: 'A group has a recorded justification, and only its members collect its present password, once each.',
  on: {
    GroupCreated: ({ data }) => must(Boolean(data.noteId), 'No justification was recorded.'),
    GroupPasswordCollected({ subject, at, data: { accountName, copyId } }, state) {
      const group = state.groups.get(subject);
      if (!group?.members.has(accountName)) return breach(`${accountName} was not a member.`);
      if (group.password?.copyId !== copyId) return breach('That password had been replaced.');
      const { password } = group;
      if (state.everyPolicyAt(at, (_, version) => expiryOf(password, state, version) <= at))
        return breach('That password had expired.');
      return must(!password.collectors.has(accountName), `${accountName} had collected it before.`);
    },
  },
};

const replacementOf = (group: string, accountName: string): string =>
  `The new password of ${group}, owed for ${accountName},`;

/** Closing the group ends its password too. */
function replacedInTime({ subject, at }: AuditEvent, state: ReplayState): Finding | undefined {
  const first = state.groups.get(subject)?.causes[0];
  if (!first) return undefined;
  const { accountName, event } = first;
  const what = replacementOf(subject, accountName);
  return doneUrgently(what, event, timeOf(event.occurredAt), at, state);
}

export const groupPasswordReplaced: Statement = {
  id: 'group-password-replaced',
  clause: '20',
  says: 'A group password is replaced when a member is wholly suspended or erased, or is reported compromised after collecting it.',
  on: { GroupPasswordGenerated: replacedInTime, GroupClosed: replacedInTime },
  *atEnd(state, end) {
    for (const [name, { causes }] of state.groups) {
      for (const { accountName, event } of causes)
        yield undone(replacementOf(name, accountName), event, timeOf(event.occurredAt), end);
    }
  },
};

const expiryAt = (group: string, expiry: number): string =>
  `The new password of ${group}, owed for the expiry at ${moment(expiry)},`;

function endedInTime({ subject, at }: AuditEvent, state: ReplayState): Finding {
  const old = state.groups.get(subject)?.password;
  if (!old) return KEPT;
  const expiry = expiryOf(old, state);
  return doneUrgently(expiryAt(subject, expiry), old.event, expiry, at, state);
}

export const groupPasswordExpires: Statement = {
  id: 'group-password-expires',
  clause: '20',
  says: "A group password lasts no longer than a user's, and is replaced when it expires.",
  on: {
    GroupPasswordGenerated(event, state) {
      const { maxAgeDays } = state.policyOf(event);
      if (!(timeOf(event.data.expiresAt) <= daysAfter(event.at, maxAgeDays)))
        return breach(`It outlasts the policy's ${String(maxAgeDays)} days.`);
      return endedInTime(event, state);
    },
    GroupClosed: endedInTime,
  },
  *atEnd(state, end) {
    for (const [name, { password }] of state.groups) {
      const expiry = password ? expiryOf(password, state) : Infinity;
      if (password && expiry <= end)
        yield undone(expiryAt(name, expiry), password.event, expiry, end);
    }
  },
};

/** When a member with an end date has to leave, and the event that set that date. */
function leavingOf(
  name: string,
  joinedAt: number,
  state: ReplayState,
): { what: string; event: EventRef; dueAt: number } | undefined {
  const member = state.account(name);
  const dueAt = Math.max(endedAt(member), joinedAt);
  return member.dates && { what: `The removal of ${name}`, event: member.dates.since, dueAt };
}

export const endedMembersLeave: Statement = {
  id: 'ended-members-leave',
  clause: '20',
  says: 'An account that has ended leaves its groups.',
  on: {
    GroupMemberRemoved({ subject, at, data: { accountName } }, state) {
      const joinedAt = state.groups.get(subject)?.members.get(accountName) ?? at;
      const leaving = leavingOf(accountName, joinedAt, state);
      if (!leaving || at < leaving.dueAt) return undefined;
      return done(leaving.what, leaving.event, leaving.dueAt, at);
    },
  },
  *atEnd(state, end) {
    for (const [group, { members }] of state.groups) {
      for (const [name, joinedAt] of members) {
        const leaving = leavingOf(name, joinedAt, state);
        if (leaving && leaving.dueAt <= end)
          yield undone(`${leaving.what} from ${group}`, leaving.event, leaving.dueAt, end);
      }
    }
  },
};

const FIRST_PASSWORD = "the group's first password";
const AFTER_LEAVING = 'a new password for those who stay';

export const groupGetsPassword = atOnce({
  id: 'group-gets-password',
  clause: '20',
  says: 'A password is generated at once when a group is created, and when a member leaves it.',
  causes: { GroupCreated: () => [FIRST_PASSWORD], GroupMemberRemoved: () => [AFTER_LEAVING] },
  acts: {
    GroupPasswordGenerated({ data: { reason } }) {
      if (reason === 'created') return FIRST_PASSWORD;
      return ['member-left', 'member-erased', 'member-ended'].includes(reason) && AFTER_LEAVING;
    },
  },
});

export const membersMailed = mailed({
  id: 'members-mailed',
  clause: '20',
  says: 'Each member is told of a password to collect.',
  notifications: {
    'group-notice': {
      GroupMemberAdded: ({ data }) => [data.accountName],
      GroupPasswordGenerated: ({ data }) => data.members,
    },
  },
});

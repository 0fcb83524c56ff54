import { moment } from '../../words';
import { atOnce } from '../at-once';
import { daysAfter, expiryOf } from '../deadlines';
import { done, doneFirst, undone } from '../duty';
import { mailed } from '../mailed';
import type { Past } from '../past';
import { endedAt } from '../past/account';
import { timeOf, type EventRef, type Seen } from '../seen';
import { breach, KEPT, must, type Finding, type Statement } from '../statement';

export const groupMembersOnly: Statement = {
  id: 'group-members-only',
  clause: '20',
  says: 'A group has a recorded justification, and only its members collect its present password, once each.',
  on: {
    GroupCreated: ({ data }) => must(Boolean(data.noteId), 'No justification was recorded.'),
    GroupPasswordCollected({ subject, at, data: { accountName, copyId } }, past) {
      const group = past.groups.get(subject);
      if (!group?.members.has(accountName)) return breach(`${accountName} was not a member.`);
      if (group.password?.copyId !== copyId) return breach('That password had been replaced.');
      const { password } = group;
      if (past.everyPolicyAt(at, (_, version) => expiryOf(password, past, version) <= at))
        return breach('That password had expired.');
      return must(!password.collectors.has(accountName), `${accountName} had collected it before.`);
    },
  },
};

const replacementOf = (group: string, accountName: string): string =>
  `The new password of ${group}, owed for ${accountName},`;

/** Closing the group ends its password too. */
function replacedInTime({ subject, at }: Seen, past: Past): Finding | undefined {
  const first = past.groups.get(subject)?.causes[0];
  if (!first) return undefined;
  const { accountName, event } = first;
  return doneFirst(replacementOf(subject, accountName), event, timeOf(event.occurredAt), at, past);
}

export const groupPasswordReplaced: Statement = {
  id: 'group-password-replaced',
  clause: '20',
  says: 'A group password is replaced when a member is wholly suspended or erased, or is reported compromised after collecting it.',
  on: { GroupPasswordGenerated: replacedInTime, GroupClosed: replacedInTime },
  *atEnd(past, end) {
    for (const [name, { causes }] of past.groups) {
      for (const { accountName, event } of causes)
        yield undone(replacementOf(name, accountName), event, timeOf(event.occurredAt), end);
    }
  },
};

const expiryAt = (group: string, expiry: number): string =>
  `The new password of ${group}, owed for the expiry at ${moment(expiry)},`;

function endedInTime({ subject, at }: Seen, past: Past): Finding {
  const old = past.groups.get(subject)?.password;
  if (!old) return KEPT;
  const expiry = expiryOf(old, past);
  return doneFirst(expiryAt(subject, expiry), old.event, expiry, at, past);
}

export const groupPasswordExpires: Statement = {
  id: 'group-password-expires',
  clause: '20',
  says: "A group password lasts no longer than a user's, and is replaced when it expires.",
  on: {
    GroupPasswordGenerated(event, past) {
      const { maxAgeDays } = past.policyOf(event);
      if (!(timeOf(event.data.expiresAt) <= daysAfter(event.at, maxAgeDays)))
        return breach(`It outlasts the policy's ${String(maxAgeDays)} days.`);
      return endedInTime(event, past);
    },
    GroupClosed: endedInTime,
  },
  *atEnd(past, end) {
    for (const [name, { password }] of past.groups) {
      const expiry = password ? expiryOf(password, past) : Infinity;
      if (password && expiry <= end)
        yield undone(expiryAt(name, expiry), password.event, expiry, end);
    }
  },
};

/** When a member with an end date has to leave, and the event that set that date. */
function leavingOf(
  name: string,
  joinedAt: number,
  past: Past,
): { what: string; event: EventRef; dueAt: number } | undefined {
  const member = past.account(name);
  const dueAt = Math.max(endedAt(member), joinedAt);
  return member.dates && { what: `The removal of ${name}`, event: member.dates.since, dueAt };
}

export const endedMembersLeave: Statement = {
  id: 'ended-members-leave',
  clause: '20',
  says: 'An account that has ended leaves its groups.',
  on: {
    GroupMemberRemoved({ subject, at, data: { accountName } }, past) {
      const joinedAt = past.groups.get(subject)?.members.get(accountName) ?? at;
      const leaving = leavingOf(accountName, joinedAt, past);
      if (!leaving || at < leaving.dueAt) return undefined;
      return done(leaving.what, leaving.event, leaving.dueAt, at);
    },
  },
  *atEnd(past, end) {
    for (const [group, { members }] of past.groups) {
      for (const [name, joinedAt] of members) {
        const leaving = leavingOf(name, joinedAt, past);
        if (leaving && leaving.dueAt <= end)
          yield undone(`${leaving.what} from ${group}`, leaving.event, leaving.dueAt, end);
      }
    }
  },
};

const FIRST_PASSWORD = "the group's first password";
const AFTER_LEAVING = 'a new password for those who stay';

export const groupGetsPassword = atOnce(
  {
    id: 'group-gets-password',
    clause: '20',
    says: 'A password is generated at once when a group is created, and when a member leaves it.',
  },
  {
    causes: { GroupCreated: () => [FIRST_PASSWORD], GroupMemberRemoved: () => [AFTER_LEAVING] },
    acts: {
      GroupPasswordGenerated({ data: { reason } }) {
        if (reason === 'created') return FIRST_PASSWORD;
        return ['member-left', 'member-erased', 'member-ended'].includes(reason) && AFTER_LEAVING;
      },
    },
  },
);

export const membersMailed = mailed(
  { id: 'members-mailed', clause: '20', says: 'Each member is told of a password to collect.' },
  {
    'group-notice': {
      GroupMemberAdded: ({ data }) => [data.accountName],
      GroupPasswordGenerated: ({ data }) => data.members,
    },
  },
);

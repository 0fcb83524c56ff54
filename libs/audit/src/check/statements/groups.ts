import { moment } from '../../words';
import { atOnce } from '../at-once';
import { daysAfter, expiryOf } from '../deadlines';
import { done, undone } from '../duty';
import { mailed } from '../mailed';
import type { Past } from '../past';
import { endedAt } from '../past/account';
import { timeOf, type EventRef } from '../seen';
import { breach, KEPT, must, type Statement } from '../statement';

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

export const groupPasswordReplaced: Statement = {
  id: 'group-password-replaced',
  clause: '20',
  says: 'A group password is replaced when a member leaves, is wholly suspended or erased, or is reported compromised after collecting it.',
  on: {
    GroupPasswordGenerated({ subject, at }, past) {
      const first = past.groups.get(subject)?.causes[0];
      if (!first) return undefined;
      const what = replacementOf(subject, first.accountName);
      const finding = done(what, first.event, timeOf(first.event.occurredAt), at);
      // A removal and its replacement are one append, so no delay excuses this one.
      const removal = first.event.type === 'GroupMemberRemoved';
      return removal && finding.outcome === 'note' ? { ...finding, outcome: 'breach' } : finding;
    },
  },
  *atEnd(past, end) {
    for (const [name, { causes }] of past.groups) {
      for (const { accountName, event } of causes) {
        yield event.type === 'GroupMemberRemoved'
          ? { outcome: 'breach', event, detail: `The password was kept after ${accountName} left.` }
          : undone(replacementOf(name, accountName), event, timeOf(event.occurredAt), end);
      }
    }
  },
};

const expiryAt = (group: string, expiry: number): string =>
  `The new password of ${group}, owed for the expiry at ${moment(expiry)},`;

export const groupPasswordExpires: Statement = {
  id: 'group-password-expires',
  clause: '20',
  says: "A group password lasts no longer than a user's, and is replaced when it expires.",
  on: {
    GroupPasswordGenerated(event, past) {
      const { maxAgeDays } = past.policyOf(event);
      if (!(timeOf(event.data.expiresAt) <= daysAfter(event.at, maxAgeDays)))
        return breach(`It outlasts the policy's ${String(maxAgeDays)} days.`);
      const old = past.groups.get(event.subject)?.password;
      if (!old) return KEPT;
      const expiry = expiryOf(old, past);
      return done(expiryAt(event.subject, expiry), old.event, expiry, event.at);
    },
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

export const groupGetsPassword = atOnce(
  { id: 'group-gets-password', clause: '20', says: "A new group's password is generated with it." },
  {
    causes: { GroupCreated: () => [FIRST_PASSWORD] },
    acts: { GroupPasswordGenerated: ({ data }) => data.reason === 'created' && FIRST_PASSWORD },
  },
);

export const membersMailed = mailed(
  { id: 'members-mailed', clause: '20', says: 'Each member is told of a password to collect.' },
  ['group-notice'],
  (event) => {
    if (event.type === 'GroupMemberAdded') return [['group-notice', event.data.accountName]];
    return (
      event.type === 'GroupPasswordGenerated' &&
      event.data.members.map((member) => ['group-notice', member] as const)
    );
  },
);

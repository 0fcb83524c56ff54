import { daysAfter } from '../deadlines';
import { done, undone } from '../duty';
import { timeOf } from '../seen';
import { breach, must, type Statement } from '../statement';

export const groupMembersOnly: Statement = {
  id: 'group-members-only',
  clause: '20',
  says: 'A group has a recorded justification, and only its members collect its present password, once each.',
  on: {
    GroupCreated: ({ data }) => must(Boolean(data.noteId), 'No justification was recorded.'),
    GroupPasswordCollected({ subject, data: { accountName, copyId } }, past) {
      const group = past.groups.get(subject);
      if (!group?.members.has(accountName)) return breach(`${accountName} was not a member.`);
      if (group.password?.copyId !== copyId) return breach('That password had been replaced.');
      return must(
        !group.password.collectors.has(accountName),
        `${accountName} had collected it before.`,
      );
    },
  },
};

const replacementOf = (group: string, accountName: string): string =>
  `The new password of ${group}, owed for ${accountName},`;

export const groupPasswordReplaced: Statement = {
  id: 'group-password-replaced',
  clause: '20',
  says: 'A group password is replaced when a member leaves, is suspended or is erased.',
  on: {
    GroupPasswordGenerated({ subject, at }, past) {
      const first = past.groups.get(subject)?.departures[0];
      if (!first) return undefined;
      const what = replacementOf(subject, first.accountName);
      const finding = done(what, first.event, timeOf(first.event.occurredAt), at);
      // A removal and its replacement are one append, so no delay excuses this one.
      const removal = first.event.type === 'GroupMemberRemoved';
      return removal && finding.outcome === 'note' ? { ...finding, outcome: 'breach' } : finding;
    },
  },
  *atEnd(past, end) {
    for (const [name, { departures }] of past.groups) {
      for (const { accountName, event } of departures) {
        yield event.type === 'GroupMemberRemoved'
          ? { outcome: 'breach', event, detail: `The password was kept after ${accountName} left.` }
          : undone(replacementOf(name, accountName), event, timeOf(event.occurredAt), end);
      }
    }
  },
};

export const groupPasswordExpires: Statement = {
  id: 'group-password-expires',
  clause: '20',
  says: "A group password lasts no longer than a user's.",
  on: {
    GroupPasswordGenerated(event, past) {
      const { maxAgeDays } = past.policyOf(event);
      return must(
        timeOf(event.data.expiresAt) <= daysAfter(event.at, maxAgeDays),
        `It outlasts the policy's ${String(maxAgeDays)} days.`,
      );
    },
  },
};

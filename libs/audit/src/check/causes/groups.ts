import type { GroupEvent, GuessEvent, ReplacementReason } from '@passledger/domain';
import { expiryOf } from '../deadlines';
import type { Past } from '../past';
import { endedAt } from '../past/account';
import { LEEWAY, timeOf, type Seen } from '../seen';
import { NO_CHANGE, type Causes, type Party } from './cause';

const GROUP = { in: ['group'] };

const REPLACERS: Partial<Record<ReplacementReason, Party>> = {
  created: 'admin',
  'member-left': 'admin',
  requested: 'security',
};

function withoutAccount(names: readonly string[], at: number, past: Past): string | undefined {
  const name = names.find((each) => {
    const { lastAt, closedAt = Infinity } = past.account(each);
    return lastAt === undefined || closedAt + LEEWAY < at;
  });
  return name && `${name} had no account.`;
}

function isMember(
  { subject, data }: Seen & { data: { accountName: string } },
  past: Past,
): boolean {
  return past.groups.get(subject)?.members.has(data.accountName) === true;
}

function hadExpiredIfSaid(
  { subject, at, data }: Seen<'GroupPasswordGenerated'>,
  past: Past,
): boolean {
  if (data.reason !== 'expired') return true;
  const password = past.groups.get(subject)?.password;
  return (
    password !== undefined &&
    !past.everyPolicyAt(at, (_, version) => at < expiryOf(password, past, version))
  );
}

export const GROUP_CAUSES: Causes<Exclude<GroupEvent, GuessEvent>['type']> = {
  GroupCreated: {
    ...GROUP,
    place: 'first',
    by: ['admin'],
    needs: [({ data, at }, past) => withoutAccount(data.members, at, past)],
  },
  GroupMemberAdded: {
    ...GROUP,
    by: ['admin'],
    needs: [
      ({ data, at }, past) => withoutAccount([data.accountName], at, past),
      (event, past) => isMember(event, past) && NO_CHANGE,
    ],
  },
  GroupMemberRemoved: {
    ...GROUP,
    by: ['admin', 'service'],
    needs: [
      (event, past) => !isMember(event, past) && NO_CHANGE,
      ({ actor, data, at }, past) => {
        if (actor.kind !== 'service') return undefined;
        const member = past.account(data.accountName);
        const justReopened = member.dates && at <= timeOf(member.dates.since.occurredAt) + LEEWAY;
        const hadLeft = Math.min(member.closedAt ?? Infinity, endedAt(member)) <= at + LEEWAY;
        return (
          !hadLeft && !justReopened && `${data.accountName} had neither ended nor been erased.`
        );
      },
    ],
  },
  GroupPasswordGenerated: {
    ...GROUP,
    by: ({ data }) => [REPLACERS[data.reason] ?? 'service'],
    needs: [
      (event, past) => !hadExpiredIfSaid(event, past) && 'The old password had not expired.',
      ({ subject, data }, past) =>
        past.groups.get(subject)?.password?.copyId === data.copyId && NO_CHANGE,
      ({ subject, data }, past) => {
        const members = [...(past.groups.get(subject)?.members.keys() ?? [])];
        const same = members.sort().join() === [...data.members].sort().join();
        return !same && 'It is announced to others than the members.';
      },
    ],
  },
  GroupPasswordCollected: { ...GROUP, by: ['member'], needs: [] },
  GroupClosed: { ...GROUP, by: ['admin'], needs: [] },
};

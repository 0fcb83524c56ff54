import type { GroupEvent, GuessEvent, ReplacementReason } from '@passledger/domain';
import { LEEWAY, timeOf, type AuditEvent } from '../audit-event';
import { expiryOf } from '../deadlines';
import type { ReplayState } from '../state';
import { endedAt } from '../state/account';
import { NO_CHANGE, type Causes, type Party } from './cause';

const REPLACERS: Partial<Record<ReplacementReason, Party>> = {
  created: 'admin',
  'member-left': 'admin',
  requested: 'security',
};

function withoutAccount(
  names: readonly string[],
  at: number,
  state: ReplayState,
): string | undefined {
  const name = names.find((each) => {
    const { lastAt, closedAt = Infinity } = state.account(each);
    return lastAt === undefined || closedAt + LEEWAY < at;
  });
  return name && `${name} had no account.`;
}

function isMember(
  { subject, data }: AuditEvent & { data: { accountName: string } },
  state: ReplayState,
): boolean {
  return state.groups.get(subject)?.members.has(data.accountName) === true;
}

function hadExpiredIfSaid(
  { subject, at, data }: AuditEvent<'GroupPasswordGenerated'>,
  state: ReplayState,
): boolean {
  if (data.reason !== 'expired') return true;
  const password = state.groups.get(subject)?.password;
  return (
    password !== undefined &&
    !state.everyPolicyAt(at, (_, version) => at < expiryOf(password, state, version))
  );
}

export const GROUP_CAUSES: Causes<Exclude<GroupEvent, GuessEvent>['type']> = {
  GroupCreated: {
    position: 'first',
    by: ['admin'],
    needs: [({ data, at }, state) => withoutAccount(data.members, at, state)],
  },
  GroupMemberAdded: {
    by: ['admin'],
    needs: [
      ({ data, at }, state) => withoutAccount([data.accountName], at, state),
      (event, state) => isMember(event, state) && NO_CHANGE,
    ],
  },
  GroupMemberRemoved: {
    by: ['admin', 'service'],
    needs: [
      (event, state) => !isMember(event, state) && NO_CHANGE,
      ({ actor, data, at }, state) => {
        if (actor.kind !== 'service') return undefined;
        const member = state.account(data.accountName);
        const justReopened = member.dates && at <= timeOf(member.dates.since.occurredAt) + LEEWAY;
        const hadLeft = Math.min(member.closedAt ?? Infinity, endedAt(member)) <= at + LEEWAY;
        return (
          !hadLeft && !justReopened && `${data.accountName} had neither ended nor been erased.`
        );
      },
    ],
  },
  GroupPasswordGenerated: {
    by: ({ data }) => [REPLACERS[data.reason] ?? 'service'],
    needs: [
      (event, state) => !hadExpiredIfSaid(event, state) && 'The old password had not expired.',
      ({ subject, data }, state) =>
        state.groups.get(subject)?.password?.copyId === data.copyId && NO_CHANGE,
      ({ subject, data }, state) => {
        const members = [...(state.groups.get(subject)?.members.keys() ?? [])];
        const same = members.sort().join() === [...data.members].sort().join();
        return !same && 'It is announced to others than the members.';
      },
    ],
  },
  GroupPasswordCollected: { by: ['member'], needs: [] },
  GroupClosed: { by: ['admin'], needs: [] },
};

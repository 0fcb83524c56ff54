import type { Generated } from '../account/issuing';
import { record, refuse, type Decision, type Refusing } from '../decider';
import type { Instant, VaultId } from '../envelope';
import { judgeAttempt, WRONG_CREDENTIALS, type Attempt } from '../guessing';
import type { PolicyHistory, PolicyVersion } from '../policy/history';
import { expiryFrom, expiryOf } from '../policy/terms';
import { passed } from '../time';
import type { Group, GroupEvent, OpenGroup, ReplacementReason } from './group';

export const MAX_GROUP_MEMBERS = 500;

export function groupNotOpen(group: Exclude<Group, OpenGroup>): Refusing {
  return group.status === 'closed'
    ? refuse('closed', 'The group has been closed.')
    : refuse('not-found', 'There is no such group.');
}

function generated(
  { hashId, copyId }: Generated,
  reason: ReplacementReason,
  members: readonly string[],
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): GroupEvent {
  const expiresAt = expiryFrom(now, policy.maxAgeDays);
  return {
    type: 'GroupPasswordGenerated',
    data: { reason, hashId, copyId, expiresAt, members, policyVersion },
  };
}

/** Clause 20. */
export function createGroup(
  group: Group,
  command: Generated & { name: string; noteId: VaultId; members: readonly string[] },
  policy: PolicyVersion,
  now: Instant,
): Decision<GroupEvent> {
  if (group.status !== 'unregistered') return refuse('already-exists', 'This group name is taken.');
  const members = [...new Set(command.members)];
  return record<GroupEvent>(
    { type: 'GroupCreated', data: { name: command.name, noteId: command.noteId, members } },
    generated(command, 'created', members, policy, now),
  );
}

export function addGroupMember(group: Group, accountName: string): Decision<GroupEvent> {
  if (group.status !== 'open') return groupNotOpen(group);
  if (group.members.includes(accountName)) return record();
  if (group.members.length >= MAX_GROUP_MEMBERS) {
    return refuse('invalid-request', `A group has at most ${MAX_GROUP_MEMBERS} members.`);
  }
  return record({ type: 'GroupMemberAdded', data: { accountName } });
}

export type Replacement =
  | {
      readonly reason: 'member-left' | 'member-erased' | 'member-ended';
      readonly accountName: string;
    }
  /** `formerHashId` stops two instances of the service from both replacing the same password. */
  | {
      readonly reason: 'member-suspended' | 'member-compromised' | 'expired';
      readonly formerHashId: VaultId;
    }
  | { readonly reason: 'requested' };

/** Clause 20b. A member leaves in the same append that replaces the password. */
export function replaceGroupPassword(
  group: Group,
  command: Generated & Replacement,
  policy: PolicyVersion,
  now: Instant,
): Decision<GroupEvent> {
  if (group.status !== 'open') return groupNotOpen(group);
  if ('formerHashId' in command && command.formerHashId !== group.password?.hashId) return record();
  if (!('accountName' in command)) {
    return record(generated(command, command.reason, group.members, policy, now));
  }
  const { accountName } = command;
  if (!group.members.includes(accountName)) return record();
  const staying = group.members.filter((member) => member !== accountName);
  return record<GroupEvent>(
    { type: 'GroupMemberRemoved', data: { accountName } },
    generated(command, command.reason, staying, policy, now),
  );
}

/** Clause 20a: each member collects each password once. */
export function collectGroupPassword(
  group: Group,
  { accountName, copyId }: { accountName: string; copyId: VaultId | undefined },
  policyHistory: PolicyHistory,
  now: Instant,
): Decision<GroupEvent> {
  if (group.status !== 'open' || !group.password || !group.members.includes(accountName)) {
    return refuse('not-found', 'You are not a member of such a group.');
  }
  const { password } = group;
  if (password.copyId !== copyId || passed(expiryOf(password, policyHistory), now)) {
    return refuse('link-gone', 'The password is being replaced. Try again in a minute.');
  }
  if (password.collectedBy.includes(accountName)) {
    return refuse('already-collected', 'You have already collected this password.');
  }
  return record({ type: 'GroupPasswordCollected', data: { accountName, copyId } });
}

export function judgeGroupAttempt(
  group: Group,
  attempt: Attempt & { secretId: VaultId | undefined },
  policy: PolicyVersion,
  now: Instant,
): Decision<GroupEvent> {
  if (group.status !== 'open' || group.password?.hashId !== attempt.secretId) {
    return WRONG_CREDENTIALS;
  }
  return judgeAttempt(group.guesses, attempt, policy, now);
}

export function closeGroup(group: Group): Decision<GroupEvent> {
  if (group.status === 'unregistered') return groupNotOpen(group);
  return group.status === 'closed' ? record() : record({ type: 'GroupClosed', data: {} });
}

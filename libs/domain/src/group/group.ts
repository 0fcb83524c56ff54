import type { Aggregate } from '../decider';
import type { Fact, Instant, VaultId } from '../envelope';
import { evolveGuesses, NO_GUESSES, type Guesses, type GuessEvent } from '../guessing';
import type { Terms } from '../policy/terms';

export type ReplacementReason =
  | 'created'
  | 'member-left'
  | 'member-suspended'
  | 'member-compromised'
  | 'member-ended'
  | 'member-erased'
  | 'expired'
  | 'requested';

export type GroupEvent =
  /** The note is the justification that clause 20 asks for. */
  | Fact<'GroupCreated', { name: string; noteId: VaultId; members: readonly string[] }>
  | Fact<'GroupMemberAdded', { accountName: string }>
  | Fact<'GroupMemberRemoved', { accountName: string }>
  | Fact<
      'GroupPasswordGenerated',
      {
        reason: ReplacementReason;
        hashId: VaultId;
        copyId: VaultId;
        expiresAt: Instant | null;
        /** Who is told to collect it. */
        members: readonly string[];
        policyVersion: number;
      }
    >
  | Fact<'GroupPasswordCollected', { accountName: string; copyId: VaultId }>
  | Fact<'GroupClosed', Record<string, never>>
  | GuessEvent;

export interface GroupPassword extends Terms {
  readonly hashId: VaultId;
  readonly copyId: VaultId;
  readonly collectedBy: readonly string[];
}

export interface OpenGroup {
  readonly status: 'open';
  readonly name: string;
  readonly noteId: VaultId;
  readonly members: readonly string[];
  /** Null only between the events that create the group. */
  readonly password: GroupPassword | null;
  readonly guesses: Guesses;
}

export type Group = { readonly status: 'unregistered' | 'closed' } | OpenGroup;

export const groups: Aggregate<Group, GroupEvent> = {
  category: 'group',
  initial: { status: 'unregistered' },

  evolve(group, event) {
    if (event.type === 'GroupCreated') {
      return { status: 'open', ...event.data, password: null, guesses: NO_GUESSES };
    }
    if (group.status !== 'open') return group;
    switch (event.type) {
      case 'GroupMemberAdded':
        return { ...group, members: [...group.members, event.data.accountName] };
      case 'GroupMemberRemoved':
        return { ...group, members: group.members.filter((m) => m !== event.data.accountName) };
      case 'GroupPasswordGenerated': {
        const { hashId, copyId, expiresAt, policyVersion } = event.data;
        const terms = { setAt: event.occurredAt, expiresAt, policyVersion };
        const password = { hashId, copyId, ...terms, collectedBy: [] };
        return { ...group, password, guesses: NO_GUESSES };
      }
      case 'GroupPasswordCollected': {
        if (!group.password) return group;
        const collectedBy = [...group.password.collectedBy, event.data.accountName];
        return { ...group, password: { ...group.password, collectedBy } };
      }
      case 'GroupClosed':
        return { status: 'closed' };
      default:
        return { ...group, guesses: evolveGuesses(group.guesses, event) };
    }
  },

  secretsOf: (group) =>
    group.status === 'open' && group.password ? [group.password.hashId, group.password.copyId] : [],
};

import type { Aggregate } from '../decider';
import { defineEvent, type EventOf, type Instant, type VaultId } from '../envelope';
import { evolveGuesses, GUESS_EVENTS, NO_GUESSES, type Guesses } from '../guessing';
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

export const GROUP_EVENTS = {
  /** The note is the justification that clause 20 asks for. */
  GroupCreated: defineEvent<{ name: string; noteId: VaultId; members: readonly string[] }>(),
  GroupMemberAdded: defineEvent<{ accountName: string }>(),
  GroupMemberRemoved: defineEvent<{ accountName: string }>(),
  GroupPasswordGenerated: defineEvent<{
    reason: ReplacementReason;
    hashId: VaultId;
    copyId: VaultId;
    expiresAt: Instant | null;
    /** Who is told to collect it. */
    members: readonly string[];
    policyVersion: number;
  }>(),
  GroupPasswordCollected: defineEvent<{ accountName: string; copyId: VaultId }>(),
  GroupClosed: defineEvent(),
  ...GUESS_EVENTS,
};
export type GroupEvent = EventOf<typeof GROUP_EVENTS>;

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
      return { ...event.data, status: 'open', password: null, guesses: NO_GUESSES };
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

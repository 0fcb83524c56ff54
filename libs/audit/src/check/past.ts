import type { Instant, Policy, Requirements, Role } from '@passledger/domain';
import { isObject } from '../export/parse';
import type { Scratch, ScratchMap } from '../scratch';
import { noteEvent, type AccountPast } from './account-past';
import { refOf, timeOf, type EventRef, type Seen } from './seen';

export interface PolicyPast {
  readonly policy: Policy;
  readonly by: string;
  readonly from: Instant;
  readonly reachesExistingFrom: Instant | null;
  readonly at: number;
  /** Infinity if it never reaches passwords set before it. */
  readonly reachesAt: number;
}

export interface SystemPast {
  readonly requirements: Requirements;
  readonly at: number;
  /** Since when it has asked, without a break, for more than the policy. */
  readonly heightenedAt: number | undefined;
  readonly everHeightened: boolean;
}

export interface GroupPast {
  readonly members: Set<string>;
  password?: { readonly copyId: string; readonly collectors: Set<string> };
  /** Members who have left, been suspended or been erased since the password was made. */
  departures: { readonly accountName: string; readonly event: EventRef }[];
}

/** An event named a policy version that the log does not hold. Clause 5c reports that. */
export class UnknownPolicyError extends Error {}

/** What the log had shown before the event that is being judged. */
export class Past {
  /** Version 1 is first. */
  readonly policies: PolicyPast[] = [];
  readonly clients = new Map<string, { roles: readonly Role[]; revokedAt: number }>();
  readonly systems = new Map<string, SystemPast>();
  readonly groups = new Map<string, GroupPast>();
  private readonly streams: ScratchMap<AccountPast>;
  private current: { stream: string; past: AccountPast } | undefined;

  constructor(readonly scratch: Scratch) {
    this.streams = scratch.map('accounts');
  }

  /** The past of an event's own account. */
  of({ stream }: { stream: string }): AccountPast {
    if (this.current?.stream !== stream)
      this.current = { stream, past: this.streams.get(stream) ?? {} };
    return this.current.past;
  }

  accounts(): Iterable<AccountPast> {
    return this.streams.values();
  }

  /** The policy that an event says it was decided under. */
  policyOf({ data }: { data: { policyVersion: number } }): Policy {
    if (!Object.hasOwn(data, 'policyVersion')) throw new TypeError('The event names no policy.');
    const version = this.policies[data.policyVersion - 1];
    if (!version) throw new UnknownPolicyError();
    return version.policy;
  }

  add(event: Seen): void {
    const { stream } = event;
    if (stream.startsWith('account-') || stream.startsWith('group-')) {
      const past = noteEvent(this.of(event), event);
      if (past) this.streams.set(stream, past);
      if (past) this.current = { stream, past };
      this.addToGroups(event);
    } else {
      this.addToRegisters(event);
    }
  }

  private addToRegisters(event: Seen): void {
    const { subject, at } = event;
    switch (event.type) {
      case 'PolicyAdopted':
      case 'PolicyAmended':
        if (!isObject(event.data.policy)) throw new TypeError('The event holds no policy.');
        this.policies.push({
          policy: event.data.policy,
          by: event.actor.name,
          from: event.occurredAt,
          reachesExistingFrom: event.data.reachesExistingFrom,
          at,
          reachesAt: timeOf(event.data.reachesExistingFrom),
        });
        break;
      case 'ClientCreated':
        this.clients.set(event.data.id, { roles: event.data.roles, revokedAt: Infinity });
        break;
      case 'ClientRevoked':
        this.clients.set(subject, { roles: this.clients.get(subject)?.roles ?? [], revokedAt: at });
        break;
      case 'SystemRequirementsSet': {
        const { requirements } = event.data;
        const before = this.systems.get(subject);
        const heightened = Object.keys(requirements).length > 0;
        this.systems.set(subject, {
          requirements,
          at,
          heightenedAt: heightened ? (before?.heightenedAt ?? at) : undefined,
          everHeightened: heightened || before?.everHeightened === true,
        });
        break;
      }
      default:
    }
  }

  private addToGroups(event: Seen): void {
    const group = this.groups.get(event.subject);
    switch (event.type) {
      case 'GroupCreated':
        this.groups.set(event.subject, { members: new Set(event.data.members), departures: [] });
        break;
      case 'GroupMemberAdded':
        group?.members.add(event.data.accountName);
        break;
      case 'GroupMemberRemoved':
        group?.members.delete(event.data.accountName);
        group?.departures.push({ accountName: event.data.accountName, event: refOf(event) });
        break;
      case 'GroupPasswordGenerated':
        if (!group) break;
        group.password = { copyId: event.data.copyId, collectors: new Set() };
        group.departures = [];
        break;
      case 'GroupPasswordCollected':
        group?.password?.collectors.add(event.data.accountName);
        break;
      case 'GroupClosed':
        this.groups.delete(event.subject);
        break;
      case 'AccessSuspended':
      case 'AccountErased':
        for (const { members, departures } of this.groups.values()) {
          if (members.has(event.subject))
            departures.push({ accountName: event.subject, event: refOf(event) });
        }
        break;
      default:
    }
  }
}

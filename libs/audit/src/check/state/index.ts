import {
  HOUR,
  withLegacyValues,
  type Instant,
  type Policy,
  type Requirements,
  type Role,
} from '@passledger/domain';
import { isObject } from '../../export/shapes';
import type { ScratchDatabase, ScratchMap } from '../../scratch';
import { LEEWAY, refOf, timeOf, type AuditEvent, type EventRef } from '../audit-event';
import { evolveAccount, type AccountState } from './account';
import { trackGroups, type GroupState } from './groups';

export interface PolicyVersion {
  /** The recorded policy, with defaults for the fields that an older release did not have. */
  readonly policy: Policy;
  readonly recorded: Partial<Policy>;
  readonly by: string;
  readonly from: Instant;
  readonly reachesExistingFrom: Instant | null;
  readonly at: number;
  /** When it starts to apply to passwords set before it, or Infinity if it never does. */
  readonly reachesAt: number;
}

export interface SystemState {
  readonly requirements: Requirements;
  readonly at: number;
  /** Since when the system has, without a break, required more than the policy. */
  readonly heightenedAt: number | undefined;
  readonly everHeightened: boolean;
}

/** An event named a policy version that the log does not hold. Clause 5c reports that. */
export class UnknownPolicyError extends Error {}

/** These events show that the service's timer was running. */
const TIMED: ReadonlySet<AuditEvent['type']> = new Set([
  'ExpiryReminderDue',
  'PasswordExpired',
  'AccountStarted',
  'AccountEnded',
  'EndReminderDue',
  'IssuedCopyDiscarded',
  'RequirementsNoticeDue',
  'GroupPasswordGenerated',
]);

/** The state that the log had reached just before the event that is being judged. */
export class ReplayState {
  /** Version 1 is first. */
  readonly policies: PolicyVersion[] = [];
  readonly clients = new Map<string, { name: string; roles: readonly Role[]; revokedAt: number }>();
  readonly systems = new Map<string, SystemState>();
  /** Each system's owners, the present one last, and until when each may act as such. */
  readonly owners = new Map<string, { who: string; until: number }[]>();
  readonly groups = new Map<string, GroupState>();
  /** The latest release that has started. A release's new rules bind only from its start. */
  release = 1;
  /** Infinity while the log shows only the first release. */
  secondReleaseAt = Infinity;
  /** Deadlines are announced from this moment on. */
  thirdReleaseAt = Infinity;
  /** The event on the line before. */
  previous: (EventRef & { readonly at: number }) | undefined;
  /** Times at which the service's timer is seen to have run, an hour or more apart. */
  readonly timerRuns: number[] = [];
  private readonly streams: ScratchMap<AccountState>;
  private current: { stream: string; state: AccountState } | undefined;

  constructor(readonly scratch: ScratchDatabase) {
    this.streams = scratch.map('accounts');
  }

  /** The state of the event's own stream. */
  of({ stream }: { stream: string }): AccountState {
    if (this.current?.stream !== stream)
      this.current = { stream, state: this.streams.get(stream) ?? {} };
    return this.current.state;
  }

  account(name: string): AccountState {
    return this.streams.get(`account-${name}`) ?? {};
  }

  accounts(): Iterable<AccountState> {
    return this.streams.values();
  }

  /** The policy that an event says it was decided under. */
  policyOf({ data }: { data: { policyVersion: number } }): Policy {
    if (!Object.hasOwn(data, 'policyVersion')) throw new TypeError('The event names no policy.');
    const version = this.policies[data.policyVersion - 1];
    if (!version) throw new UnknownPolicyError();
    return version.policy;
  }

  /** Whether `holds` is true of every policy version that a command at `at` could have read. */
  everyPolicyAt(at: number, holds: (policy: Policy, version: number) => boolean): boolean {
    const settled = this.policies.findLastIndex((each) => each.at < at - LEEWAY);
    return (
      this.policies.length > 0 &&
      this.policies.every(({ policy }, index) => index < settled || holds(policy, index + 1))
    );
  }

  add(event: AuditEvent): void {
    const { stream, at } = event;
    this.previous = { ...refOf(event), at };
    if (stream.startsWith('mail-')) return;
    const isTimerRun = event.actor.kind === 'service' && TIMED.has(event.type);
    if (isTimerRun && at >= (this.timerRuns.at(-1) ?? 0) + HOUR) this.timerRuns.push(at);
    this.addToRegisters(event);
    trackGroups(this.groups, event, this.release >= 2);
    this.current = { stream, state: evolveAccount(this.of(event), event) };
    this.streams.set(stream, this.current.state);
  }

  private addToRegisters(event: AuditEvent): void {
    const { subject, at } = event;
    switch (event.type) {
      case 'ReleaseStarted':
        this.release = Math.max(this.release, event.data.release);
        if (this.release >= 2) this.secondReleaseAt = Math.min(this.secondReleaseAt, at);
        if (this.release >= 3) this.thirdReleaseAt = Math.min(this.thirdReleaseAt, at);
        break;
      case 'PolicyAdopted':
      case 'PolicyAmended': {
        const { policy: recorded, reachesExistingFrom } = event.data;
        if (!isObject(recorded)) throw new TypeError('The event holds no policy.');
        this.policies.push({
          policy: withLegacyValues(recorded),
          recorded,
          by: event.actor.name,
          from: event.occurredAt,
          reachesExistingFrom,
          at,
          reachesAt: timeOf(reachesExistingFrom),
        });
        break;
      }
      case 'ClientCreated': {
        const { id, name, roles } = event.data;
        this.clients.set(id, { name, roles, revokedAt: Infinity });
        break;
      }
      case 'ClientRevoked': {
        const { name = '', roles = [] } = this.clients.get(subject) ?? {};
        this.clients.set(subject, { name, roles, revokedAt: at });
        break;
      }
      case 'SystemRegistered':
      case 'SystemOwnerChanged': {
        const { kind, name } = event.data.owner;
        const former = (this.owners.get(subject) ?? [])
          .map(({ who, until }) => ({ who, until: Math.min(until, at + LEEWAY) }))
          .filter(({ until }) => at <= until);
        this.owners.set(subject, [...former, { who: `${kind} ${name}`, until: Infinity }]);
        break;
      }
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
}

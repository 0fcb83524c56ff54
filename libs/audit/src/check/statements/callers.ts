import type { Role } from '@passledger/domain';
import { moment } from '../../words';
import { actorKey, isByAdmin, isByOwner, LEEWAY, timeOf, type AuditEvent } from '../audit-event';
import { causeOf } from '../causes';
import type { Party } from '../causes/cause';
import { expiryOf } from '../deadlines';
import type { ReplayState } from '../state';
import { endedAt, type AccountState } from '../state/account';
import {
  barredSince,
  breach,
  breachFrom,
  KEPT,
  must,
  type Finding,
  type Statement,
} from '../statement';

function withRoles({ actor }: AuditEvent, given: readonly Role[]): Finding {
  const taken = (actor.roles ?? []).filter((role) => !given.includes(role));
  return taken.length === 0
    ? KEPT
    : breach(`${actor.name} acted as ${taken.join(' and ')} without that role.`);
}

function asRegistered(event: AuditEvent, state: ReplayState): Finding | undefined {
  const { kind, id = '', name, roles = [] } = event.actor;
  if (kind === 'client') {
    const client = state.clients.get(id);
    if (!client) return breach(`The client ${name} was never registered.`);
    const given = withRoles(event, client.roles);
    if (given !== KEPT) return given;
    return barredSince(client.revokedAt, event.at, `The client ${name} was revoked`) ?? KEPT;
  }
  if (roles.length === 0) return undefined;
  // The holder of the set-up link acts as an administrator.
  if (kind === 'operator' && name === 'set-up') return withRoles(event, ['admin']);
  if (kind !== 'person') return withRoles(event, []);
  const person = state.account(name);
  const lately = (person.formerRoles ?? []).filter(({ until }) => event.at <= until);
  return withRoles(event, [...(person.roles ?? []), ...lately.map(({ role }) => role)]);
}

/** Reports show a caller's name, while the other statements tell callers apart by their id. */
function underAnotherName({ actor }: AuditEvent, state: ReplayState): Finding | undefined {
  const { kind, id, name } = actor;
  if (id === undefined) return undefined;
  if (kind !== 'client') return breachFrom(3, state, `${name} is no client, but had the id ${id}.`);
  const registered = state.clients.get(id)?.name ?? name;
  if (registered === name) return undefined;
  return breachFrom(3, state, `The client ${registered} acted under the name ${name}.`);
}

export const knownCallers: Statement = {
  id: 'known-caller',
  clause: '2',
  says: 'A client acts only under its own name and between its registration and its revocation, and no one acts with a role that they were not given.',
  onAny(event, state) {
    const finding = asRegistered(event, state);
    return finding?.outcome === 'breach' ? finding : (underAnotherName(event, state) ?? finding);
  },
};

function partiesOf(event: AuditEvent, state: ReplayState): readonly Party[] | undefined {
  const by = causeOf(event)?.by;
  return typeof by === 'function' ? by(event, state) : by;
}

function is(party: Party, event: AuditEvent, state: ReplayState): boolean {
  const { actor, data } = event;
  switch (party) {
    case 'anonymous':
    case 'service':
    case 'operator':
      return actor.kind === party;
    case 'owner':
      return isByOwner(event);
    case 'member':
      return actor.kind === 'person' && 'accountName' in data && actor.name === data.accountName;
    case 'its-system-owner': {
      const owners = state.owners.get(('system' in data && data.system) || event.subject) ?? [];
      const owns = owners.some(({ who, until }) => who === actorKey(event) && event.at <= until);
      return isByAdmin(event) || (owns && is('system-owner', event, state));
    }
    default:
      return isByAdmin(event) || actor.roles?.includes(party) === true;
  }
}

const PARTIES: Partial<Record<Party, string>> = {
  owner: "the account's owner",
  member: 'the member concerned',
  'its-system-owner': "the system's owner",
  anonymous: 'a caller without a key',
  service: 'the service itself',
  operator: 'an operator',
};

export const rightRoles: Statement = {
  id: 'right-role',
  clause: '2',
  says: 'Every event is caused by someone who may cause it: the owner, the holder of its role, an operator or the service.',
  onAny(event, state) {
    const parties = partiesOf(event, state);
    if (!parties) return undefined;
    if (parties.some((party) => is(party, event, state))) return KEPT;
    const allowed = parties.map((party) => PARTIES[party] ?? `the role ${party}`);
    return breach(`${event.actor.name} did what is for ${allowed.join(' or ')}.`);
  },
};

/** Each thing that keeps a person from acting, and since when it has. */
function barsOf(person: AccountState, event: AuditEvent, state: ReplayState): [number, string][] {
  const { chosen, dates, unusableAt, factors, unenrolledAt = 0 } = person;
  const bars: [number, string][] = [
    [person.closedAt ?? Infinity, 'was erased'],
    [person.suspendedAt ?? Infinity, 'was suspended'],
    [endedAt(person), 'had reached their end date'],
    [unusableAt ?? Infinity, 'had to replace their password'],
    [chosen ? expiryOf(chosen, state) : Infinity, 'had let their password expire'],
  ];
  if (!event.actor.roles?.length) return bars;
  if (dates?.startsAt && event.at < timeOf(dates.startsAt))
    bars.push([timeOf(dates.since.occurredAt), 'was given a later start date']);
  if (!factors && state.everyPolicyAt(event.at, (policy) => policy.staffSecondFactor)) {
    const demandedAt = state.policies.findLast(
      (_, index, all) => !all[index - 1]?.policy.staffSecondFactor,
    )?.at;
    bars.push([Math.max(unenrolledAt, demandedAt ?? 0), 'came to lack a second factor for staff']);
  }
  return bars;
}

export const callersInGoodStanding: Statement = {
  id: 'caller-in-good-standing',
  clause: '2',
  says: 'A person acts as staff or as a member only while within their dates, not suspended, and signed in with a valid password and any second factor that the policy demands.',
  onAny(event, state) {
    const { kind, name, roles = [] } = event.actor;
    if (kind !== 'person') return undefined;
    // The preconditions of each event already cover what owners do to their own accounts.
    if (isByOwner(event) && (roles.length === 0 || partiesOf(event, state)?.includes('owner')))
      return undefined;

    const person = state.account(name);
    if (person.closedAt === undefined && !person.history)
      return breach(`${name} had no account with a password of their own.`);
    const [since, why] = barsOf(person, event, state).reduce((a, b) => (b[0] < a[0] ? b : a));
    const barred = barredSince(since, event.at, `${name} ${why}`);
    if (barred || roles.length === 0) return barred ?? KEPT;

    // The first release recorded no sign-ins.
    const { signedOutAt = -Infinity, formerRoles = [] } = person;
    const underWay = formerRoles.length > 0 && event.at <= signedOutAt + LEEWAY;
    return must(
      signedOutAt <= state.secondReleaseAt || underWay,
      `${name} had not signed in since their roles were set at ${moment(signedOutAt)}.`,
    );
  },
};

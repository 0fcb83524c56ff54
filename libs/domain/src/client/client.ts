import { record, refuse, type Aggregate, type Decision } from '../decider';
import {
  defineEvent,
  type Actor,
  type EventOf,
  type Instant,
  type Role,
  type VaultId,
} from '../envelope';
import type { PolicyVersion } from '../policy/history';
import { after, DAY, passed } from '../time';

export interface ClientRegistration {
  id: string;
  name: string;
  roles: readonly Role[];
  /** Clause 2b, in CIDR notation; null for any address. */
  addressRanges: readonly string[] | null;
  /** A subscriber hears only of the accounts that have access to this system. */
  system?: string;
  /** The API key's entry in the vault, whose id is the key's digest. */
  keyId: VaultId;
}

export const CLIENT_EVENTS = {
  ClientCreated: defineEvent<ClientRegistration & { tellsSecurity?: true }>(),
  /** A sign of password spraying: attempts failed on this many accounts within `lockMinutes`. */
  FailuresSpread: defineEvent<{ accounts: number; policyVersion: number }>(),
  ClientAddressRangesSet: defineEvent<Pick<ClientRegistration, 'addressRanges'>>(),
  ClientRevoked: defineEvent(),
};
export type ClientEvent = EventOf<typeof CLIENT_EVENTS>;

export type Client =
  | { readonly status: 'unregistered' }
  | ({
      readonly status: 'active' | 'revoked';
      readonly alertedAt?: Instant;
    } & Readonly<ClientRegistration>);

export const clients: Aggregate<Client, ClientEvent> = {
  category: 'client',
  initial: { status: 'unregistered' },
  evolve(client, event) {
    if (event.type === 'ClientCreated') return { ...event.data, status: 'active' };
    if (client.status === 'unregistered') return client;
    if (event.type === 'FailuresSpread') return { ...client, alertedAt: event.occurredAt };
    return event.type === 'ClientRevoked'
      ? { ...client, status: 'revoked' }
      : { ...client, addressRanges: event.data.addressRanges };
  },
  secretsOf: (client) => (client.status === 'active' ? [client.keyId] : []),
};

export const NO_SUCH_CLIENT = refuse('not-found', 'There is no such client.');

/** Security is told of every administrator's key, except the one made at the first start. */
export function createClient(
  client: Client,
  data: ClientRegistration,
  maker: Actor,
): Decision<ClientEvent> {
  if (client.status !== 'unregistered') return refuse('already-exists', 'The client exists.');
  // Any other role would reach past the limit, to accounts that the system does not have.
  if (data.system !== undefined && data.roles.some((role) => role !== 'subscriber')) {
    const detail = 'Only a client whose one role is subscriber can be limited to a system.';
    return refuse('invalid-request', detail, { field: 'system' });
  }
  const tellsSecurity = data.roles.includes('admin') && maker.kind !== 'service';
  return record({ type: 'ClientCreated', data: tellsSecurity ? { ...data, tellsSecurity } : data });
}

/** Alerts security to possible password spraying through a client, at most once a day. */
export function alertToSpread(
  client: Client,
  accounts: number,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<ClientEvent> {
  if (client.status !== 'active' || accounts < policy.alertAfterAccounts) return record();
  if (client.alertedAt && !passed(after(client.alertedAt, DAY), now)) return record();
  return record({ type: 'FailuresSpread', data: { accounts, policyVersion } });
}

export function setClientAddressRanges(
  client: Client,
  addressRanges: readonly string[] | null,
): Decision<ClientEvent> {
  if (client.status === 'unregistered') return NO_SUCH_CLIENT;
  if (client.status === 'revoked') return refuse('closed', 'The client has been revoked.');
  return record({ type: 'ClientAddressRangesSet', data: { addressRanges } });
}

export function revokeClient(client: Client): Decision<ClientEvent> {
  if (client.status === 'unregistered') return NO_SUCH_CLIENT;
  return client.status === 'revoked' ? record() : record({ type: 'ClientRevoked', data: {} });
}

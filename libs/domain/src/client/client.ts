import { record, refuse, type Aggregate, type Decision } from '../decider';
import type { Actor, Fact, Instant, Role, VaultId } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import { after, DAY, passed } from '../time';

interface Registration {
  id: string;
  name: string;
  roles: readonly Role[];
  /** Clause 2b, in CIDR notation; null for any address. */
  addressRanges: readonly string[] | null;
  /** The vault entry that the key's digest finds. */
  keyId: VaultId;
}

export type ClientEvent =
  | Fact<'ClientCreated', Registration & { tellsSecurity?: true }>
  /** The client's callers failed on this many accounts within a lock's time. */
  | Fact<'FailuresSpread', { accounts: number; policyVersion: number }>
  | Fact<'ClientAddressRangesSet', Pick<Registration, 'addressRanges'>>
  | Fact<'ClientRevoked', Record<string, never>>;

export type Client =
  | { readonly status: 'unregistered' }
  | ({
      readonly status: 'active' | 'revoked';
      readonly alertedAt?: Instant;
    } & Readonly<Registration>);

export const clients: Aggregate<Client, ClientEvent> = {
  category: 'client',
  initial: { status: 'unregistered' },
  evolve(client, event) {
    if (event.type === 'ClientCreated') return { status: 'active', ...event.data };
    if (client.status === 'unregistered') return client;
    if (event.type === 'FailuresSpread') return { ...client, alertedAt: event.occurredAt };
    return event.type === 'ClientRevoked'
      ? { ...client, status: 'revoked' }
      : { ...client, ...event.data };
  },
  secretsOf: (client) => (client.status === 'active' ? [client.keyId] : []),
};

export const NO_SUCH_CLIENT = refuse('not-found', 'There is no such client.');

/** Security hears of each administrator's key but the one that the first start makes. */
export function createClient(
  client: Client,
  data: Registration,
  maker: Actor,
): Decision<ClientEvent> {
  if (client.status !== 'unregistered') return refuse('already-exists', 'The client exists.');
  const tellsSecurity = data.roles.includes('admin') && maker.kind !== 'service';
  return record({ type: 'ClientCreated', data: tellsSecurity ? { ...data, tellsSecurity } : data });
}

/** At most once a day. */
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

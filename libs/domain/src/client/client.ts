import { record, refuse, type Aggregate, type Decision } from '../decider';
import type { Fact, Role, VaultId } from '../envelope';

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
  | Fact<'ClientCreated', Registration>
  | Fact<'ClientAddressRangesSet', Pick<Registration, 'addressRanges'>>
  | Fact<'ClientRevoked', Record<string, never>>;

export type Client =
  | { readonly status: 'unregistered' }
  | ({ readonly status: 'active' | 'revoked' } & Readonly<Registration>);

export const clients: Aggregate<Client, ClientEvent> = {
  category: 'client',
  initial: { status: 'unregistered' },
  evolve(client, event) {
    if (event.type === 'ClientCreated') return { status: 'active', ...event.data };
    if (client.status === 'unregistered') return client;
    return event.type === 'ClientRevoked'
      ? { ...client, status: 'revoked' }
      : { ...client, ...event.data };
  },
  secretsOf: (client) => (client.status === 'active' ? [client.keyId] : []),
};

export const NO_SUCH_CLIENT = refuse('not-found', 'There is no such client.');

export function createClient(client: Client, data: Registration): Decision<ClientEvent> {
  return client.status === 'unregistered'
    ? record({ type: 'ClientCreated', data })
    : refuse('already-exists', 'The client exists.');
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

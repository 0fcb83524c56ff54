import { Injectable } from '@nestjs/common';
import { clients, parseStream, type Actor, type VaultId } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

export interface KeyHolder {
  readonly actor: Actor;
  readonly addressRanges: readonly string[] | null;
}

/** Asks the client's own stream every time, so that a revocation holds at once on all instances. */
@Injectable()
export class ApiKeys {
  /** Caches the stream of each valid key by its vault id, because a key never changes owner. */
  private readonly owners = new Map<VaultId, string>();

  constructor(private readonly ledger: Ledger) {}

  async find(key: string): Promise<KeyHolder | undefined> {
    const { secrets, recent } = this.ledger;
    const keyId = secrets.idFor('api-key', key);
    const stream = this.owners.get(keyId) ?? (await secrets.byToken('api-key', key))?.stream;
    if (stream === undefined) return undefined;
    const { state: client } = await recent.load(clients, parseStream(stream).id);
    if (client.status !== 'active' || client.keyId !== keyId) {
      this.owners.delete(keyId);
      return undefined;
    }
    this.owners.set(keyId, stream);
    const { id, name, roles, addressRanges } = client;
    return { actor: { kind: 'client', id, name, roles }, addressRanges };
  }
}

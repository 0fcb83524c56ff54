import { Injectable } from '@nestjs/common';
import { clients, parseStream, type Actor } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

export interface KeyHolder {
  readonly actor: Actor;
  readonly addressRanges: readonly string[] | null;
}

/** Asks the client's own stream every time, so that a revocation holds at once on all instances. */
@Injectable()
export class ApiKeys {
  constructor(private readonly ledger: Ledger) {}

  async find(key: string): Promise<KeyHolder | undefined> {
    const entry = await this.ledger.secrets.byToken('api-key', key);
    if (!entry) return undefined;
    const { state: client } = await this.ledger.load(clients, parseStream(entry.stream).id);
    if (client.status !== 'active' || client.keyId !== entry.id) return undefined;
    const { id, name, roles, addressRanges } = client;
    return { actor: { kind: 'client', id, name, roles }, addressRanges };
  }
}

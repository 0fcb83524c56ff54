import { isIPv4 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { inRanges } from '@passledger/bus';
import { clients, holds, parseStream, type Actor } from '@passledger/domain';
import { DamagedStreamError, Ledger, unless } from '@passledger/ledger';
import { idsOf, Projector } from '@passledger/projections';

interface Claim {
  readonly range: string;
  readonly client: Actor;
}

/** Which client an address belongs to. It decides whose failures are counted, and never who may. */
@Injectable()
export class ClientRanges {
  /** The narrowest first. Forgotten at any event of a client's. */
  private claims: Promise<Claim[]> | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {
    projector.on('applied', (events) => {
      if (events.some(({ stream }) => parseStream(stream).category === clients.category)) {
        this.claims = undefined;
      }
    });
  }

  async clientAt(address: string): Promise<Actor | undefined> {
    // Not `catchUp`, which would wait for the index of names.
    await this.projector.read(() => undefined);
    this.claims ??= this.readClaims().catch((error: unknown) => {
      this.claims = undefined;
      throw error;
    });
    return (await this.claims).find(({ range }) => inRanges(address, [range]))?.client;
  }

  private async readClaims(): Promise<Claim[]> {
    const claims: Claim[] = [];
    for (const id of await this.projector.read((tables) => idsOf(tables, clients))) {
      // A damaged one has raised its alarm, and the others must go on working.
      const loaded = await this.ledger.load(clients, id).catch(unless(DamagedStreamError));
      if (loaded?.state.status !== 'active') continue;
      const { name, roles, addressRanges } = loaded.state;
      const client: Actor = { kind: 'client', id, name, roles };
      // A script that may run anywhere on the campus does not speak for the campus.
      if (!holds(client, 'directory', 'verifier')) continue;
      claims.push(...(addressRanges ?? []).map((range) => ({ range, client })));
    }
    return claims.sort((a, b) => hostBitsOf(a.range) - hostBitsOf(b.range));
  }
}

function hostBitsOf(range: string): number {
  const [address = '', prefix] = range.split('/');
  return prefix === undefined ? 0 : (isIPv4(address) ? 32 : 128) - Number(prefix);
}

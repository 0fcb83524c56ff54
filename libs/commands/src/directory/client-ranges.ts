import { Injectable } from '@nestjs/common';
import { RangeTable } from '@passledger/bus';
import { clients, holds, parseStream, type Actor } from '@passledger/domain';
import { DamagedStreamError, Ledger, ignoring } from '@passledger/ledger';
import { idsOf, Projector } from '@passledger/projections';

/** With any other role, a client has no more power over passwords than a stranger. */
export function carriesPasswords(client: Actor): boolean {
  return holds(client, 'directory', 'verifier');
}

/** Which client an address belongs to. This decides whose failures are counted, and grants nothing. */
@Injectable()
export class ClientRanges {
  /** Cached, because every bind without a key looks here. Any event of a client clears it. */
  private claims: Promise<RangeTable<Actor>> | undefined;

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
    return (await this.claims).ownerOf(address);
  }

  private async readClaims(): Promise<RangeTable<Actor>> {
    const claims: [string, Actor][] = [];
    for (const id of await this.projector.read((tables) => idsOf(tables, clients))) {
      // A damaged stream has raised its alarm, and the other clients must go on working.
      const loaded = await this.ledger.load(clients, id).catch(ignoring(DamagedStreamError));
      if (loaded?.state.status !== 'active') continue;
      const { name, roles, addressRanges } = loaded.state;
      const client: Actor = { kind: 'client', id, name, roles };
      // A script whose range is the whole campus must not become the source of everyone's binds.
      if (!carriesPasswords(client)) continue;
      for (const range of addressRanges ?? []) claims.push([range, client]);
    }
    return new RangeTable(claims);
  }
}

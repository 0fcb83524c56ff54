import { Injectable } from '@nestjs/common';
import { newToken, sameSecret } from '@passledger/crypto';
import { after, HOUR, LINK_GONE, passed, type Instant } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { administrators, Projector } from '@passledger/projections';
import { StoreUnavailableError } from '@passledger/storage';

interface Link {
  readonly digest: string;
  readonly expiresAt: Instant;
}

/** Every instance's link is in one entry, so that using any of them ends them all. */
const ENTRY = { id: 'set-up', owner: 'installation' };
const MAX_LINKS = 100;

/** Set-up links let the first administrator in. A link is as powerful as an administrator's key. */
@Injectable()
export class SetUpLinks {
  constructor(
    readonly ledger: Ledger,
    readonly projector: Projector,
  ) {}

  /** Returns a new link's token, unless an administrator exists or the store cannot be written. */
  async make(): Promise<string | undefined> {
    if (await this.hasAdministrator()) return undefined;
    const token = newToken();
    const link = { digest: this.digestOf(token), expiresAt: after(this.ledger.clock.now(), HOUR) };
    try {
      for (;;) {
        const { links, version } = await this.read();
        if (await this.write([...links, link].slice(-MAX_LINKS), version)) return token;
      }
    } catch (error) {
      // A read-only store can still answer verifications, so the service starts without a link.
      if (error instanceof StoreUnavailableError) return undefined;
      throw error;
    }
  }

  /** Throws unless the link works. Resolves to the entry's version. */
  async require(token: string): Promise<number | 'new'> {
    const { links, version } = await this.read();
    const isLive = links.some(({ digest }) => sameSecret(digest, this.digestOf(token)));
    if (!isLive || (await this.hasAdministrator())) throw new Refused(LINK_GONE.refusal);
    return version;
  }

  /** Ends all links. If requests race, even on different instances, only one succeeds. */
  async spend(token: string): Promise<void> {
    let isSpent = false;
    while (!isSpent) isSpent = await this.write([], await this.require(token));
  }

  private async hasAdministrator(): Promise<boolean> {
    return (await administrators(this)).people.length > 0;
  }

  private async read(): Promise<{ links: Link[]; version: number | 'new' }> {
    const entry = await this.ledger.vault.get<Link[]>('sessions', ENTRY.id);
    const now = this.ledger.clock.now();
    const links = entry?.value.filter(({ expiresAt }) => !passed(expiresAt, now)) ?? [];
    return { links, version: entry?.version ?? 'new' };
  }

  private async write(value: Link[], version: number | 'new'): Promise<boolean> {
    const entry = { ...ENTRY, value, discardAt: after(this.ledger.clock.now(), HOUR) };
    return (await this.ledger.vault.put('sessions', entry, version)) !== 'conflict';
  }

  private digestOf(token: string): string {
    return this.ledger.keyring.idFor('set-up', token);
  }
}

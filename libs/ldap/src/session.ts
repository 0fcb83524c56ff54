import { BusCaller, inRanges, type AddressLimiter, type Bus } from '@passledger/bus';
import { RecogniseClient, type KnownClient } from '@passledger/commands';
import { identityOf, type Actor } from '@passledger/domain';
import { anonymousContext } from '@passledger/ledger';
import type { Logger } from 'pino';
import type { Certificate } from './certificate';
import type { Result } from './protocol/results';
import type { DirectoryTree, TreeNode } from './tree/directory-tree';

/** What all connections share. */
export interface Door {
  readonly bus: Bus;
  readonly limiter: AddressLimiter;
  readonly logger: Logger;
  readonly tree: DirectoryTree;
  readonly certificate: Certificate | undefined;
  readonly idleSeconds: number;
  readonly portal: () => string;
}

const LOOPBACK = ['127.0.0.0/8', '::1'];

export class KeyRevokedError extends Error {}

/** Who is at the other end of one connection. */
export class Session {
  /** The person or client that the last bind authenticated, if it succeeded. */
  identity: TreeNode | undefined;
  isTls = false;
  /** The client that the key or address identifies. It stays when that client's users bind. */
  private known: KnownClient | undefined;
  private key: string | undefined;
  private readonly isLoopback: boolean;

  constructor(
    readonly door: Door,
    readonly address: string,
  ) {
    this.isLoopback = inRanges(address, LOOPBACK);
  }

  /** The system that owns this connection, if its key or its address identifies one. */
  get client(): KnownClient | undefined {
    return this.known?.source === undefined ? undefined : this.known;
  }

  /** Whether that system has shown its own key. */
  get hasKey(): boolean {
    const actor = this.known?.actor;
    return actor !== undefined && identityOf(actor) === this.client?.source;
  }

  /** Connections with equal credentials get the same answer from `recognise`. */
  get credentials(): string | undefined {
    return this.key && `${this.address} ${this.key}`;
  }

  /** Looks the client up again, so that a revocation takes effect at once. */
  async recognise(): Promise<void> {
    const { key } = this;
    const client = await this.caller().send(RecogniseClient, { key });
    if (key !== undefined && !client) throw new KeyRevokedError();
    if (key === this.key) this.known = client;
  }

  async boundBy(client: TreeNode, key: string): Promise<void> {
    this.key = key;
    await this.recognise();
    this.identity = client;
  }

  /** Passwords are accepted only on a private connection. */
  get isPrivate(): boolean {
    return this.isTls || this.isLoopback;
  }

  /** Returns the bound caller. A person's staff roles do not apply over LDAP. */
  reader(): BusCaller {
    const { identity } = this;
    if (identity?.kind === 'person') return this.caller().asOwner(identity.name);
    return this.caller(identity && this.known?.actor);
  }

  /** Runs a test of a secret. Failures of an unknown caller count against its address. */
  async attempt(test: (caller: BusCaller) => Promise<Result>, key?: string): Promise<Result> {
    if (!this.hasKey) await this.recognise();
    // A caller with a valid key is not limited, even if others at its address have failed.
    const isKnown = this.client ?? (key && (await this.caller().send(RecogniseClient, { key })));
    const caller = this.caller(this.known?.actor);
    if (isKnown) return test(caller);
    const end = await this.door.limiter.begin(this.address);
    try {
      const result = await test(caller);
      end(result.code !== 'success');
      return result;
    } catch (error) {
      end(false);
      throw error;
    }
  }

  private caller(actor?: Actor): BusCaller {
    const { address, client } = this;
    const context = { ...anonymousContext(), address, source: client?.source };
    return new BusCaller(this.door.bus, actor ? { ...context, actor } : context);
  }
}

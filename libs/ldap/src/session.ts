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
  /** Whom the last bind proved, if it succeeded. */
  identity: TreeNode | undefined;
  isTls = false;
  /** What the key or the address has shown. It outlasts the binds of that client's users. */
  private known: KnownClient | undefined;
  private key: string | undefined;
  private readonly isLoopback: boolean;

  constructor(
    readonly door: Door,
    readonly address: string,
  ) {
    this.isLoopback = inRanges(address, LOOPBACK);
  }

  /** The system whose connection it is, by key or by address. Without one it is a stranger's. */
  get client(): KnownClient | undefined {
    return this.known?.source === undefined ? undefined : this.known;
  }

  /** Whether that system has shown its own key. */
  get hasKey(): boolean {
    const actor = this.known?.actor;
    return actor !== undefined && identityOf(actor) === this.client?.source;
  }

  /** Connections that share it would all get one answer from `recognise`. */
  get credentials(): string | undefined {
    return this.key && `${this.address} ${this.key}`;
  }

  /** Asks afresh, so that a revocation holds at once. */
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

  /** Whether a password may be taken. */
  get isPrivate(): boolean {
    return this.isTls || this.isLoopback;
  }

  /** Whoever is bound now. A person has none of their staff roles here. */
  reader(): BusCaller {
    const { identity } = this;
    if (identity?.kind === 'person') return this.caller().asOwner(identity.name);
    return this.caller(identity && this.known?.actor);
  }

  /** For whatever tests a secret. The failures of a stranger count against their address. */
  async attempt(test: (caller: BusCaller) => Promise<Result>, key?: string): Promise<Result> {
    if (!this.hasKey) await this.recognise();
    // Whoever offers a good key is no stranger, whatever others at that address have tried.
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
    const context = { address, source: client?.source, ...anonymousContext() };
    return new BusCaller(this.door.bus, actor ? { ...context, actor } : context);
  }
}

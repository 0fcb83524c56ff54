import { setMaxListeners } from 'node:events';
import { EventStoreDBClient, type EndPoint, type SingleNodeOptions } from '@eventstore/db-client';
import type { StoreUrl } from './store-url';

/** A client for one channel to one node. When that fails, the connection makes another. */
export class NodeClient extends EventStoreDBClient {
  /** Whether the node is known to be one of several. */
  readonly isToCluster: boolean;
  /** When the node first answered as the leader, by `performance.now`. */
  ledSince: number | undefined;
  private readonly retirement = new AbortController();
  private channel: ReturnType<EventStoreDBClient['getChannel']> | undefined;

  constructor(url: StoreUrl, leader?: EndPoint) {
    const { hosts, discover, timing, connectionName, tls, rootCertificate, credentials } = url;
    const target = discover && !leader ? { endpoints: hosts } : { endpoint: leader ?? hosts[0] };
    super(
      { ...target, ...timing, connectionName } as SingleNodeOptions,
      { insecure: !tls, rootCertificate },
      credentials,
    );
    this.isToCluster = discover || leader !== undefined;
    setMaxListeners(0, this.retired);
    // Keeps appends off the shared batch stream, where one error rejects them all.
    this.supports = (): Promise<boolean> => Promise.resolve(false);
    // The client's own reconnection misses a node that hangs, and can reject unobserved.
    this.handleError = (): Promise<void> => Promise.resolve();
    const open = this.getChannel;
    this.getChannel = (): ReturnType<typeof open> => (this.channel ??= open());
  }

  /** Aborts when this client is dropped, so that subscriptions do not wait on a dead node. */
  get retired(): AbortSignal {
    return this.retirement.signal;
  }

  /** Calls that are under way may finish. */
  retire(): void {
    this.retirement.abort();
    this.channel?.then(
      // Wait a turn, or a call that is just starting would throw where no one can catch it.
      (channel) => setImmediate(() => channel.close()),
      () => undefined,
    );
  }
}

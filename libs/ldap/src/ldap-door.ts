import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { networkOf } from '@passledger/bus';
import { StartError } from '@passledger/storage';
import type { Registry } from 'prom-client';
import { Certificate } from './certificate';
import { Connection, REVOKED } from './connection';
import { RefusalLog } from './refusal-log';
import { KeyRevokedError, Session, type Door } from './session';
import type { LdapSettings } from './settings';
import { DirectoryTree } from './tree/directory-tree';

const KEY_CHECK_MS = 1000;
const DRAIN_MS = 8000;

/** The listeners, and the limits on who may stay connected. */
export class LdapDoor {
  readonly urls: { ldap?: string; ldaps?: string } = {};
  private readonly servers: Server[] = [];
  private readonly connections = new Set<Connection>();
  /** The admitted connections from each network. */
  private readonly networks = new Map<string, Set<Session>>();
  private readonly refusals: RefusalLog;
  private keyCheck: NodeJS.Timeout | undefined;

  private constructor(
    private readonly settings: LdapSettings,
    private readonly door: Door,
  ) {
    this.refusals = new RefusalLog(door.logger);
  }

  /** Resolves to undefined if no LDAP port is configured. */
  static async open(
    settings: LdapSettings,
    { registry, ...core }: Pick<Door, 'bus' | 'limiter' | 'logger'> & { registry: Registry },
  ): Promise<LdapDoor | undefined> {
    const { port, tlsPort, certFile, keyFile, baseDn, idleSeconds } = settings.ldap;
    if (port === undefined && tlsPort === undefined) return undefined;
    const needsTls = [tlsPort, certFile, keyFile].some((each) => each !== undefined);
    if (needsTls && !(certFile && keyFile)) {
      throw new StartError(
        'LDAP over TLS needs both PASSLEDGER_LDAP_CERT_FILE and PASSLEDGER_LDAP_KEY_FILE.',
      );
    }
    const ldap = new LdapDoor(settings, {
      ...core,
      idleSeconds,
      tree: new DirectoryTree(baseDn),
      portal: () => `${settings.publicUrl}/`,
      certificate:
        certFile && keyFile ? new Certificate([certFile, keyFile], core.logger) : undefined,
    });
    ldap.door.certificate?.measure(registry);
    try {
      if (port !== undefined) await ldap.listen('ldap', port);
      if (tlsPort !== undefined) await ldap.listen('ldaps', tlsPort);
    } catch (error) {
      await ldap.close();
      throw error;
    }
    ldap.watchKeys();
    return ldap;
  }

  async close(): Promise<void> {
    clearTimeout(this.keyCheck);
    for (const server of this.servers.splice(0)) server.close();
    const connections = [...this.connections];
    for (const connection of connections) connection.stop();
    const deadline = setTimeout(() => connections.forEach((each) => each.close()), DRAIN_MS);
    await Promise.all(connections.map(({ ended }) => ended));
    clearTimeout(deadline);
    this.refusals.endMinute();
  }

  private async listen(scheme: 'ldap' | 'ldaps', port: number): Promise<void> {
    const { host, ldap } = this.settings;
    const server = createServer({ pauseOnConnect: true, keepAlive: true }, (socket) => {
      void this.accept(socket, scheme === 'ldaps');
    });
    // Refused connections take a moment to close. Beyond twice the limit, Node just drops them.
    server.maxConnections = 2 * ldap.maxConnections;
    this.servers.push(server);
    await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
      const names = `PASSLEDGER_HOST and PASSLEDGER_${scheme.toUpperCase()}_PORT`;
      throw new StartError(`Cannot listen at ${names}: ${(cause as Error).message}`, { cause });
    });
    server.on('error', (err) => this.door.logger.warn({ err }, 'An LDAP connection was not taken'));
    const bound = (server.address() as AddressInfo).port;
    this.urls[scheme] = `${scheme}://${host.includes(':') ? `[${host}]` : host}:${bound}`;
  }

  private async accept(socket: Socket, withTls: boolean): Promise<void> {
    const session = new Session(this.door, socket.remoteAddress ?? '');
    const connection = new Connection(socket, session, this.refusals);
    if (await this.admits(connection))
      await connection.start(withTls ? this.door.certificate : undefined);
    else connection.close(withTls ? undefined : { code: 'busy', message: 'Too many connections.' });
  }

  private async admits(connection: Connection): Promise<boolean> {
    const { maxConnections, maxConnectionsPerAddress } = this.settings.ldap;
    if (this.connections.size >= maxConnections) return false;

    const { session } = connection;
    const network = networkOf(session.address);
    const neighbours = this.networks.get(network) ?? new Set();
    const strangers = [...neighbours].filter(({ client }) => !client).length;
    this.connections.add(connection);
    this.networks.set(network, neighbours.add(session));
    void connection.ended.then(() => {
      this.connections.delete(connection);
      neighbours.delete(session);
      if (neighbours.size === 0) this.networks.delete(network);
    });

    if (strangers < maxConnectionsPerAddress) return true;
    // If the store is unavailable, the connection is treated as an unknown caller's.
    await session.recognise().catch(() => undefined);
    return session.client !== undefined;
  }

  /** Each request checks its key. This catches revoked keys on connections with no new request. */
  private watchKeys(): void {
    const check = async (): Promise<void> => {
      const revoked = new Map<string, boolean>();
      for (const connection of [...this.connections]) {
        const { session } = connection;
        const { credentials } = session;
        if (!credentials) continue;
        const isRevoked =
          revoked.get(credentials) ??
          (await session.recognise().then(
            () => false,
            (error: unknown) => error instanceof KeyRevokedError,
          ));
        revoked.set(credentials, isRevoked);
        if (isRevoked) connection.close(REVOKED);
      }
      if (this.servers.length > 0) this.watchKeys();
    };
    this.keyCheck = setTimeout(() => void check(), KEY_CHECK_MS);
  }
}

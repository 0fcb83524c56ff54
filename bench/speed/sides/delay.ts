import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import type { Run } from '../run';

const ONE_NODE = /^(\w+:\/\/(?:[^@]*@)?)([\w.-]+)(?::(\d+))?([/?].*)?$/;

/**
 * The URL of a relay on loopback that holds each of the node's answers back, as a network would.
 * Undefined for a cluster, whose clients go to the leader by the name that it gives.
 */
export async function delayed(run: Run, url: string, delayMs: number): Promise<string | undefined> {
  const [, start, host, port = '2113', rest = ''] = ONE_NODE.exec(url) ?? [];
  if (!start) return undefined;

  const sockets: Socket[] = [];
  const relay = createServer({ noDelay: true }, (client) => {
    const node = connect({ host, port: Number(port), noDelay: true });
    client.pipe(node);
    // Timers of one length fire in the order in which they were set.
    node.on('data', (chunk) => setTimeout(() => client.write(chunk), delayMs));
    const close = (): void => [client, node].forEach((socket) => socket.destroy());
    for (const socket of [client, node]) sockets.push(socket.on('error', close).on('close', close));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  run.atEnd(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  return `${start}127.0.0.1:${(relay.address() as AddressInfo).port}${rest}`;
}

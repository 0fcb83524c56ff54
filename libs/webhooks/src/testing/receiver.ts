import { once } from 'node:events';
import {
  createServer,
  type IncomingHttpHeaders,
  type RequestListener,
  type Server,
  type ServerResponse,
} from 'node:http';
import { createServer as createTlsServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';

export interface Received {
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
  readonly message: any;
}

export type Behaviour = (response: ServerResponse, received: Received) => unknown;

export const answering =
  (status: number, headers = {}): Behaviour =>
  (response) =>
    response.writeHead(status, headers).end();

export const hanging: Behaviour = () => undefined;

/** Whether the specification's own library accepts the request under this secret. */
export function isSignedBy(secret: string, { body, headers }: Received) {
  try {
    new Webhook(secret).verify(body, headers as Record<string, string>);
    return true;
  } catch {
    return false;
  }
}

/** A webhook receiver on loopback, which keeps every request and answers as the test says. */
export class Receiver {
  readonly received: Received[] = [];
  behaviour = answering(204);
  url = '';

  private server!: Server;

  private readonly handle: RequestListener = async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const { url: path = '', headers } = request;
    const received = { path, headers, body, message: JSON.parse(body) };
    this.received.push(received);
    this.behaviour(response, received);
  };

  /** The account that each request was about, repeats included. */
  get accounts(): string[] {
    return this.received.map(({ message }) => message.data.accountName);
  }

  async listen(tls?: ServerOptions) {
    this.server = tls ? createTlsServer(tls, this.handle) : createServer(this.handle);
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `${tls ? 'https' : 'http'}://127.0.0.1:${(this.server.address() as AddressInfo).port}/hook`;
    return this;
  }

  close() {
    this.server.closeAllConnections();
    this.server.close();
  }
}

/** Call in a `describe`. Makes receivers that close with their test. */
export function useReceivers() {
  const made: Receiver[] = [];
  afterEach(() => made.splice(0).forEach((receiver) => receiver.close()));
  return (behaviour?: Behaviour, tls?: ServerOptions) => {
    const receiver = new Receiver();
    if (behaviour) receiver.behaviour = behaviour;
    made.push(receiver);
    return receiver.listen(tls);
  };
}

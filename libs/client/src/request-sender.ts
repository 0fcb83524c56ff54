import { ConnectionError } from './errors';
import { follow } from './feed';
import type { CallOptions, ClientOptions, CommandOptions, FeedOptions } from './options';
import { paged, type Paged } from './paged';
import { Transport, type Call } from './transport';
import type { Page } from './types';

/**
 * The last line of each kind of download. Node 20's fetch does not report a lost connection if the
 * answer said `Connection: close`, so only the content can show that it was cut short.
 */
const LAST_LINES = {
  'text/csv': /\r\n$/,
  'text/plain': /\n$/,
  'application/x-ndjson': /^\{"(checkpoint|accessFrom)":.*\n$/,
};

/** Sends each kind of call. The kinds differ in when a retry is safe, and in their answers. */
export class RequestSender {
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  get<Answer>(route: string, query?: object, options?: CallOptions): Promise<Answer> {
    return this.transport.json({ ...options, method: 'GET', route, query });
  }

  list<Item, First extends Page<Item>>(
    route: string,
    query?: object,
    options?: CallOptions,
  ): Paged<Item, First> {
    return paged((cursor) => this.get(route, { ...query, ...(cursor && { cursor }) }, options));
  }

  async *download(
    route: string,
    mediaType: keyof typeof LAST_LINES,
    query?: object,
    options?: CallOptions,
  ): AsyncIterable<Uint8Array> {
    const call: Call = { ...options, method: 'GET', route, query };
    const decoder = new TextDecoder();
    let lastLine = '';
    for await (const chunk of this.transport.bytes(call, mediaType)) {
      const text = lastLine + decoder.decode(chunk, { stream: true });
      lastLine = text.slice(text.slice(0, -1).lastIndexOf('\n') + 1);
      yield chunk;
    }
    if (!LAST_LINES[mediaType].test(lastLine)) throw new ConnectionError('The download broke off.');
  }

  async text(route: string, options?: CallOptions): Promise<string> {
    const decoder = new TextDecoder();
    let text = '';
    for await (const chunk of this.download(route, 'text/plain', {}, options)) {
      text += decoder.decode(chunk, { stream: true });
    }
    return text;
  }

  follow<Item>(route: string, query: object, options?: FeedOptions): AsyncIterable<Item> {
    return follow(this.transport, route, query, options);
  }

  /** Every attempt carries the same idempotency key. */
  command<Answer>(
    method: Call['method'],
    route: string,
    body?: object,
    options?: CommandOptions & Pick<Call, 'shownOnce'>,
  ): Promise<Answer> {
    const idempotencyKey = options?.idempotencyKey ?? crypto.randomUUID();
    return this.transport.json({ ...options, method, route, body, idempotencyKey });
  }

  /** A POST that does nothing more the second time, and so needs no key. */
  repeatable<Answer>(route: string, body: object, options?: CallOptions): Promise<Answer> {
    return this.transport.json({ ...options, method: 'POST', route, body });
  }

  /** Sent again only when the service says that it did not act. */
  once<Answer>(
    method: Call['method'],
    route: string,
    body?: object,
    options?: CallOptions,
  ): Promise<Answer> {
    return this.transport.json({ ...options, method, route, body, unrepeatable: true });
  }
}

import { PassledgerClient } from '@passledger/client';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';

/** Makes clients whose every request and answer is held to the document. */
export class Referee {
  readonly faults: string[] = [];
  readonly succeeded = new Set<string>();
  // OpenAPI's `discriminator` only says which of `oneOf` will match.
  private readonly json = addFormats(new Ajv({ allErrors: true, keywords: ['discriminator'] }));
  private readonly text = addFormats(new Ajv({ coerceTypes: 'array' }));

  constructor(
    private readonly url: string,
    private readonly operations: any[],
  ) {}

  /** Use it for one call at a time. */
  client(key?: string) {
    let operationId = '';
    const client = new PassledgerClient({
      url: this.url,
      key,
      fetch: async (address, request) => {
        const operation = this.operations.find((each) => each.operationId === operationId);
        const response = await fetch(address, request);
        if (response.ok) this.judgeRequest(operation, new URL(address as string), request!);
        await this.judgeAnswer(operation, response);
        return response;
      },
    });
    return new Proxy(client, {
      get: (target: any, name: string) =>
        target[name] && ((...args: unknown[]) => ((operationId = name), target[name](...args))),
    }) as PassledgerClient;
  }

  private judgeRequest(operation: any, { pathname, searchParams }: URL, request: RequestInit) {
    const route = new RegExp(`^${operation.method} ${operation.path.replace(/{\w+}/g, '[^/]+')}$`);
    this.demand(operation, route.test(`${request.method} ${pathname}`), `went to ${pathname}`);

    const query = operation.parameters.filter((each: any) => each.in === 'query');
    const properties = Object.fromEntries(query.map(({ name, schema }: any) => [name, schema]));
    this.validate(
      operation,
      this.text,
      { type: 'object', properties },
      Object.fromEntries(searchParams),
    );
    if (request.body)
      this.validate(
        operation,
        this.json,
        operation.body ?? false,
        JSON.parse(request.body as string),
      );

    // The session that would make the repeat is ended by the first request.
    if (operation.operationId === 'reportOwnCompromise') return;
    const takesKey = operation.parameters.some(({ name }: any) => name === 'Idempotency-Key');
    const hasKey = new Headers(request.headers).has('idempotency-key');
    this.demand(operation, hasKey === takesKey, 'is wrong about the idempotency key');
  }

  private async judgeAnswer(operation: any, response: Response) {
    const mediaType = response.headers.get('content-type')?.split(';')[0];
    const expected = response.ok ? operation.mediaType : 'application/problem+json';
    this.demand(operation, mediaType === expected, `answered with ${mediaType}`);
    if (response.ok) {
      this.demand(operation, response.status === operation.status, `answered ${response.status}`);
      this.succeeded.add(operation.operationId);
    }
    if (!/[/+]json$/.test(mediaType ?? '')) return;
    const schema = response.ok ? operation.answer : operation.problem;
    this.validate(operation, this.json, schema ?? false, await response.clone().json());
  }

  /** Stricter than the document, which lets answers grow: a field that it lacks is a fault. */
  private validate(operation: any, ajv: Ajv, schema: any, value: unknown) {
    const closed = JSON.parse(JSON.stringify(schema), (_, part) =>
      part?.properties ? { ...part, additionalProperties: false } : part,
    );
    this.demand(operation, ajv.validate(closed, value), JSON.stringify(ajv.errors));
  }

  private demand({ operationId }: any, holds: boolean, fault: string) {
    if (!holds) this.faults.push(`${operationId}: ${fault}`);
  }
}

import { addressOf, baseOf } from './address';
import { AlreadyShownError, PassledgerError, ProblemError, UnexpectedAnswerError } from './errors';
import type { ClientOptions, CommandOptions } from './options';
import { backOffMs, isTransient, pause, retryAfterMs, wasTurnedAway } from './retry';
import type { Problem } from './types';
import { Watchdog } from './watchdog';

export interface Call extends CommandOptions {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  route: string;
  query?: object;
  body?: object;
  headers?: Record<string, string>;
  /** Set when a second request would use up a link, count as a guess or find its session gone. */
  unrepeatable?: boolean;
  /** The field that a repeat's answer leaves out. */
  shownOnce?: string;
}

/** If `Retry-After` asks for a longer wait than this, the error goes to the caller instead. */
const LONGEST_WAIT_MS = 60_000;

/** Sends a call, retries it where that is safe, and turns each failure into a typed error. */
export class Transport {
  /** This is a `#` field so that logging a client does not print its API key. */
  readonly #options: ClientOptions;
  private readonly base: string;

  constructor(options: ClientOptions) {
    this.base = baseOf(options.url);
    // Checked here because fetch's own complaint would quote the key.
    if (options.key !== undefined && !/^[!-~]+$/.test(options.key)) {
      throw new TypeError('The key must be one word of printable ASCII.');
    }
    this.#options = options;
  }

  json<Answer>(call: Call): Promise<Answer> {
    return this.send(call, async (response, watchdog) => {
      const text = await watchdog.wait(response.text());
      watchdog.release();
      if (text === '' && [202, 204].includes(response.status)) return undefined as Answer;
      const answer = parseObject(text);
      if (!answer) throw new UnexpectedAnswerError(response.status);
      if (call.shownOnce && !(call.shownOnce in answer)) {
        throw new AlreadyShownError(call.shownOnce, answer);
      }
      return answer as Answer;
    });
  }

  /** Once the body has begun it is not retried, so a download that breaks off throws. */
  async *bytes(call: Call, mediaType: string): AsyncGenerator<Uint8Array, void> {
    const { reader, watchdog } = await this.send(call, ({ body, headers, status }, watchdog) => {
      if (!body || !headers.get('content-type')?.startsWith(mediaType)) {
        throw new UnexpectedAnswerError(status);
      }
      return { reader: (body as ReadableStream<Uint8Array>).getReader(), watchdog };
    });
    try {
      for (;;) {
        const { done, value } = await watchdog.wait(reader.read());
        if (done) return;
        yield value;
      }
    } finally {
      watchdog.release();
    }
  }

  private async send<Result>(
    call: Call,
    read: (response: Response, watchdog: Watchdog) => Result | Promise<Result>,
  ): Promise<Result> {
    const { fetch: send = fetch, ...defaults } = this.#options;
    const { retries = defaults.retries ?? 3, timeoutMs = defaults.timeoutMs ?? 30_000 } = call;
    const address = addressOf(this.base, call.route, call.query);
    const request = this.requestFor(call);

    for (let failures = 0; ; failures++) {
      const watchdog = new Watchdog(this.base, timeoutMs, call.signal);
      let askedWait = 0;
      try {
        const response = await watchdog.wait(
          send(address, { ...request, signal: watchdog.signal }),
        );
        if (response.ok) return await read(response, watchdog);
        askedWait = retryAfterMs(response.headers.get('retry-after'));
        throw errorOf(response.status, await watchdog.wait(response.text()));
      } catch (error) {
        watchdog.release();
        if (error instanceof PassledgerError) error.idempotencyKey = call.idempotencyKey;
        const mayRetry = call.unrepeatable ? wasTurnedAway(error) : isTransient(error);
        if (!(mayRetry && failures < retries && askedWait <= LONGEST_WAIT_MS)) throw error;
        await pause(askedWait + backOffMs(failures), call.signal);
      }
    }
  }

  private requestFor({ method, body, headers, idempotencyKey }: Call): RequestInit {
    const { key } = this.#options;
    return {
      method,
      // A redirect would carry passwords to an address that the caller never chose.
      redirect: 'manual',
      headers: new Headers({
        ...(key !== undefined && { authorization: `Bearer ${key}` }),
        ...(body && { 'content-type': 'application/json' }),
        ...(idempotencyKey !== undefined && { 'idempotency-key': idempotencyKey }),
        ...headers,
      }),
      body: body && JSON.stringify(body),
    };
  }
}

function errorOf(status: number, text: string): PassledgerError {
  const problem = parseObject(text);
  return typeof problem?.code === 'string' && typeof problem.detail === 'string'
    ? new ProblemError({ ...(problem as unknown as Problem), status })
    : new UnexpectedAnswerError(status);
}

export function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

import { Agent as HttpAgent, request, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Instant, WebhookFailure, WebhookProblem } from '@passledger/domain';
import type { AllowedHosts } from './allowed-hosts';
import { signatureHeaders } from './signature';

/** For the whole exchange. It must be under the 20 s for which a lease is sure to be ours. */
const TIMEOUT_MS = 15_000;
/** An answer's body is read only so that its connection can be used again, and only this far. */
const MAX_BODY_BYTES = 64 * 1024;
const MAX_HEADER_BYTES = 16 * 1024;
const AGENT = { keepAlive: true, timeout: 30_000 };

/** Where to send, and the secrets to sign with. */
export interface Endpoint {
  readonly url: string;
  readonly secrets: readonly string[];
}

export interface WebhookMessage {
  readonly id: string;
  readonly type: string;
  readonly timestamp: Instant;
  readonly data: object;
}

export interface Attempt {
  /** Null if the receiver took the message. */
  readonly failure: WebhookFailure | null;
  readonly retryAfterMs?: number;
}

/** Signs and posts one message. It calls only allowed hosts, and follows no redirect. */
export class WebhookSender {
  private readonly http = new HttpAgent(AGENT);
  private readonly https = new HttpsAgent(AGENT);

  constructor(
    readonly hosts: AllowedHosts,
    private readonly timeoutMs = TIMEOUT_MS,
  ) {}

  /** Resolves whatever the receiver does. If `stop` aborts, the attempt ends as a failure. */
  async send(endpoint: Endpoint, message: WebhookMessage, stop?: AbortSignal): Promise<Attempt> {
    // The operator may have shortened the list since the webhook was created.
    if (this.hosts.objectionTo(endpoint.url)) return failed('host-not-allowed');
    const { id, type, timestamp, data } = message;
    const body = JSON.stringify({ id, type, timestamp, data });
    const headers = {
      'content-type': 'application/json',
      'user-agent': 'Passledger',
      ...signatureHeaders(id, body, endpoint.secrets),
    };
    const deadline = performance.now() + this.timeoutMs;
    for (;;) {
      const attempt = await this.post(new URL(endpoint.url), { headers, body, deadline, stop });
      if (attempt !== 'stale-connection') return attempt;
    }
  }

  close(): void {
    this.http.destroy();
    this.https.destroy();
  }

  private post(url: URL, post: Post): Promise<Attempt | 'stale-connection'> {
    const { headers, body, deadline, stop } = post;
    const agent = url.protocol === 'https:' ? this.https : this.http;
    const options = { method: 'POST', agent, headers, maxHeaderSize: MAX_HEADER_BYTES };
    return new Promise((resolve) => {
      // The first thing to happen decides. So once a status has come, the body changes nothing.
      let outcome: Attempt | 'stale-connection' | undefined;
      const call = request(url, { ...options, signal: stop }, (answer) => {
        outcome ??= judge(answer);
        let bytes = 0;
        answer.on('data', (chunk: Buffer) => {
          bytes += chunk.length;
          if (bytes > MAX_BODY_BYTES) call.destroy();
        });
      });
      const timer = setTimeout(() => {
        outcome ??= failed('timeout');
        call.destroy();
      }, deadline - performance.now());
      call.on('error', ({ code }: NodeJS.ErrnoException) => {
        // A receiver may close an idle connection just as we use it again, which is no failure.
        if (call.reusedSocket && code === 'ECONNRESET') outcome ??= 'stale-connection';
        outcome ??= failed(code?.startsWith('HPE_') ? 'not-http' : 'unreachable', code);
      });
      call.on('close', () => {
        clearTimeout(timer);
        // An answer that switches protocols closes the request with neither a status nor an error.
        resolve(outcome ?? failed('not-http'));
      });
      call.end(body);
    });
  }
}

interface Post {
  readonly headers: Record<string, string>;
  readonly body: string;
  /** In the time of `performance.now()`. */
  readonly deadline: number;
  readonly stop: AbortSignal | undefined;
}

function failed(problem: WebhookProblem, errorCode: string | null = null): Attempt {
  return { failure: { problem, status: null, errorCode } };
}

function judge({ statusCode: status = 0, headers }: IncomingMessage): Attempt {
  if (status >= 200 && status < 300) return { failure: null };
  return {
    failure: { problem: 'status', status, errorCode: null },
    retryAfterMs: millisecondsIn(headers['retry-after']),
  };
}

/** `Retry-After` holds a number of seconds or an HTTP date. Anything else is ignored. */
function millisecondsIn(retryAfter = ''): number | undefined {
  if (/^\d+$/.test(retryAfter)) return Number(retryAfter) * 1000;
  const date = retryAfter.endsWith(' GMT') ? Date.parse(retryAfter) : NaN;
  return Number.isNaN(date) ? undefined : date - Date.now();
}

import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { Problem, problemOf } from './problem';
import { securityHeaders } from './security-headers';

export const MAX_HEADER_BYTES = 16 * 1024;

/** Answers what Node refuses before there is a request: late, oversized or malformed bytes. */
export function answerClientError({ code }: { code: string }, socket: Socket): void {
  if (code !== 'ECONNRESET' && socket.writable) {
    const problem = problemFor(code);
    const body = JSON.stringify(problem);
    const headers = Object.entries({
      ...securityHeaders(undefined),
      'cache-control': 'no-store',
      'content-type': 'application/problem+json; charset=utf-8',
      'content-length': Buffer.byteLength(body),
      connection: 'close',
    }).map(([name, value]) => `${name}: ${value}`);
    const statusLine = `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status] ?? ''}`;
    socket.write([statusLine, ...headers, '', body].join('\r\n'));
  }
  socket.destroy();
}

function problemFor(code: string): Problem {
  if (code === 'HPE_HEADER_OVERFLOW') {
    const detail = `The address and headers may be at most ${MAX_HEADER_BYTES / 1024} KiB.`;
    return new Problem({ code: 'headers-too-large', detail });
  }
  return problemOf({ statusCode: code === 'ERR_HTTP_REQUEST_TIMEOUT' ? 408 : 400 });
}

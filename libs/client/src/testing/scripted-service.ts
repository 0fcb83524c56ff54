import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { PassledgerClient, type ClientOptions } from '..';

export type Step = (response: ServerResponse) => unknown;

export const json =
  (body: object, status = 200, headers = {}): Step =>
  (response) =>
    response
      .writeHead(status, { 'content-type': 'application/json', ...headers })
      .end(JSON.stringify(body));
export const problem = (status: number, code: string, headers = {}) =>
  json({ status, code, detail: `It is ${code}.` }, status, headers);
export const hangUp: Step = (response) => response.destroy();
export const stall: Step = () => undefined;

/** Stops the client's timers, so that none runs out before the spec calls `timeOut`. */
export function holdTimers() {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] });
}

/** Lets the client begin its next wait, moves its clock on, and gives it real timers again. */
export async function timeOut(milliseconds: number) {
  await setImmediate();
  expect(jest.getTimerCount()).toBe(1);
  jest.advanceTimersByTime(milliseconds);
  jest.useRealTimers();
}

/** Call at the top of a spec. Gives clients of a server on loopback that takes one step a request. */
export function useScriptedService() {
  const requests: IncomingMessage[] = [];
  let steps: Step[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    request.resume().on('end', () => (steps.shift() ?? problem(500, 'unscripted'))(response));
  });
  // A new port for each case, which could otherwise reuse a connection that is being closed.
  beforeEach(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterEach(async () => {
    jest.useRealTimers();
    server.close().closeAllConnections();
    await once(server, 'close');
  });

  const url = () => `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url,
    requests,
    header: (name: string) => requests.map(({ headers }) => headers[name]),
    client(script: Step[], options: Partial<ClientOptions> = {}) {
      requests.length = 0;
      steps = [...script];
      return new PassledgerClient({ url: url(), key: 'plk_test', ...options });
    },
  };
}

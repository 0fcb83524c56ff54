import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { FeedOptions } from '.';
import {
  hangUp,
  holdTimers,
  problem,
  timeOut,
  useScriptedService,
  type Step,
} from './testing/scripted-service';

jest.mock('./retry', () => ({ ...jest.requireActual('./retry'), backOffMs: () => 0 }));

const service = useScriptedService();
const event = (id: string) => `id: ${id}\ndata: {"id":"${id}"}\n\n`;

function feed(ending: 'end' | 'destroy' | 'stay', ...chunks: (string | Buffer)[]): Step {
  return async (response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const chunk of chunks) {
      response.write(chunk);
      await setTimeout(20);
    }
    if (ending !== 'stay') response[ending]();
  };
}

async function idsUpTo(last: string, script: Step[], options?: FeedOptions) {
  const ids = [];
  for await (const { id } of service.client(script).followEvents(options)) {
    ids.push(id);
    if (id === last) break;
  }
  return ids;
}

it('resumes after the last whole event, however the connection ends', async () => {
  const script = [
    feed('end', event('1'), 'id: 2\ndata: {"id":'),
    hangUp,
    problem(503, 'store-unavailable'),
    feed('end', ': alive\n\n', event('2')),
    feed('destroy', ': alive\n\n'),
    feed('stay', event('3')),
  ];
  expect(await idsUpTo('3', script, { after: '0' })).toEqual(['1', '2', '3']);
  expect(service.header('last-event-id')).toEqual(['0', '1', '1', '1', '2', '2']);
});

it('misses nothing when it breaks before the first event', async () => {
  const script = [feed('end', 'id: 7\nevent: start\ndata: {}\n\n'), feed('stay', event('8'))];
  expect(await idsUpTo('8', script)).toEqual(['8']);
  expect(service.header('last-event-id')).toEqual([undefined, '7']);
});

it('takes a silent connection for dead', async () => {
  const script = [feed('stay', event('1')), feed('stay', event('2'))];
  holdTimers();
  const events = service.client(script).followEvents({ timeoutMs: 45_000 });
  expect((await events.next()).value).toEqual({ id: '1' });
  const next = events.next();
  await timeOut(45_000);
  expect((await next).value).toEqual({ id: '2' });
  await events.return();
});

it('joins a character that two chunks share', async () => {
  const bytes = Buffer.from('data: {"id":"密"}\n\n');
  expect(await idsUpTo('密', [feed('end', bytes.subarray(0, 14), bytes.subarray(14))])).toEqual([
    '密',
  ]);
});

it('reports a forgery apart from the events', async () => {
  const onForged = jest.fn();
  const script = [feed('stay', 'id: 1\nevent: forged\ndata: {"position":4}\n\n', event('2'))];
  expect(await idsUpTo('2', script, { onForged })).toEqual(['2']);
  expect(onForged.mock.calls).toEqual([[{ position: 4 }]]);
});

it('throws once its key is revoked', async () => {
  const script = [feed('end', event('1')), problem(401, 'invalid-credentials')];
  await expect(idsUpTo('2', script)).rejects.toMatchObject({ code: 'invalid-credentials' });
});

it('ends quietly on an abort', async () => {
  const caller = new AbortController();
  expect(
    await idsUpTo('2', [feed('end', event('1')), () => caller.abort()], { signal: caller.signal }),
  ).toEqual(['1']);
});

it('closes its connection when the loop is left', async () => {
  let closed: Promise<unknown> | undefined;
  await idsUpTo('1', [
    (response) => ((closed = once(response, 'close')), feed('stay', event('1'))(response)),
  ]);
  await expect(closed).resolves.toEqual([]);
});

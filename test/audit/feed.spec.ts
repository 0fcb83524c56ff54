import { once } from 'node:events';
import { Bus } from '@passledger/bus';
import { PassledgerClient } from '@passledger/client';
import { accounts, record } from '@passledger/domain';
import { contextOfActor, Ledger, serviceContext } from '@passledger/ledger';
import { FollowEvents } from '@passledger/queries';
import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { EventFeeds } from '../../libs/api/src/event-feeds';
import { eventually } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';

let world: World;
beforeEach(async () => (world = await World.start()));
afterEach(() => world.destroy());

async function openFeed({ key = world.adminKey, query = '', lastEventId = '' } = {}) {
  const response = await fetch(`${world.url}/v1/audit/feed${query}`, {
    headers: {
      authorization: `Bearer ${key}`,
      ...(lastEventId && { 'last-event-id': lastEventId }),
    },
  });
  expect(response.headers.get('content-type')).toBe('text/event-stream');
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  const messages: EventSourceMessage[] = [];
  const comments: string[] = [];
  const parser = createParser({
    onEvent: (message) => messages.push(message),
    onComment: (text) => comments.push(text),
  });
  /** Reads until the condition holds, or the feed ends. */
  const readUntil = async (enough: () => boolean) => {
    while (!enough()) {
      const { done, value } = await reader.read();
      if (done) break;
      parser.feed(value);
    }
  };
  const take = async (count = Infinity) => {
    await readUntil(() => messages.length >= count);
    return messages.splice(0, count);
  };
  return { take, readUntil, comments, close: () => reader.cancel() };
}

const streamsOf = (messages: EventSourceMessage[]) =>
  messages.map(({ event, data }) => event ?? JSON.parse(data).stream);

it('gives new events, and resumes after a restart with no gap or repeat', async () => {
  await world.register('before');
  const feed = await openFeed();
  await world.register('ada');
  await world.register('bob');
  const [start, ada, bob] = await feed.take(3);
  expect(streamsOf([start!, ada!, bob!])).toEqual(['start', 'account-ada', 'account-bob']);

  await world.restart();
  expect(streamsOf(await feed.take())).toEqual([]);
  await world.register('eve');
  const [fromAda, fromStart] = [
    await openFeed({ lastEventId: ada!.id }),
    await openFeed({ lastEventId: start!.id }),
  ];
  expect(streamsOf(await fromAda.take(3))).toEqual(['start', 'account-bob', 'account-eve']);
  expect(streamsOf(await fromStart.take(2))).toEqual(['start', 'account-ada']);
});

it('gives the whole log from its start, as the list of events does', async () => {
  await world.register('ada');
  const log = await world.events();
  const followed = [];
  for await (const event of new PassledgerClient({
    url: world.url,
    key: world.adminKey,
  }).followEvents({ from: 'start' })) {
    if (followed.push(event) === log.length) break;
  }
  expect(followed).toEqual(log);
});

it('ends when its key is revoked, and gives nothing more', async () => {
  const { id, key } = await world.must('POST', '/v1/clients', { name: 'siem', roles: ['auditor'] });
  const feed = await openFeed({ key });
  await world.must('DELETE', `/v1/clients/${id}`);
  await world.register('ada');
  expect(streamsOf(await feed.take())).toEqual(['start']);
});

it('sends a heartbeat, and ends when a session times out in silence', async () => {
  await world.onboard('ada', {}, 'Kettle-drum-river-41');
  await world.must('PUT', '/v1/accounts/ada/roles', { roles: ['auditor'] });
  await world.settle();
  world.service.app.get(EventFeeds).heartbeatMs = 10;
  const feed = await openFeed({ key: (await world.signIn('ada')).body.token });
  await feed.readUntil(() => feed.comments.length >= 2);
  world.clock.advance(24 * 3_600_000);
  expect(streamsOf(await feed.take())).toEqual(['start']);
});

it('holds back for a reader that has stalled', async () => {
  const ledger = world.service.app.get(Ledger);
  const failures = Array.from({ length: 500 }, () => ({
    type: 'FailuresCleared' as const,
    data: {},
  }));
  // EventStoreDB takes 1 MiB in one append.
  for (let batch = 0; batch < 6; batch++)
    await ledger.run(accounts, 'ada', serviceContext(), { decide: () => record(...failures) });
  const readmit = jest.fn(() => Promise.resolve());
  const auditor = contextOfActor({ kind: 'person', name: 'aud', roles: ['auditor'] });
  const following = await world.service.app
    .get(Bus)
    .send(new FollowEvents(auditor, { from: 'start' }));
  // A heartbeat would admit the reader again.
  world.service.app.get(EventFeeds).heartbeatMs = 3_600_000;
  const messageOf = (event: any) => ({ id: event.cursor, data: event });
  const feed = world.service.app
    .get(EventFeeds)
    .follow({ ...following, messageOf }, readmit, FollowEvents);
  await once(feed, 'readable');
  await eventually(() => expect(feed.listenerCount('drain')).toBe(1));
  // Each batch is admitted once, so only the first has been read.
  expect(readmit).toHaveBeenCalledTimes(1);
  expect(feed.readableLength).toBeLessThan(100_000);

  let text = '';
  for await (const chunk of feed) if ((text += chunk).includes('"revision":2999')) break;
  expect(text.match(/"account-ada"/g)).toHaveLength(3000);
});

it('announces a forged event without passing it on', async () => {
  await world.register('ada');
  const feed = await openFeed();
  const [{ position, cursor, ...genuine }] = await world.events('ada');
  await world.service.app
    .get(Ledger)
    .rawLog.append([{ ...genuine, revision: 1, type: 'AccessReinstated' }]);
  const [start, forged] = await feed.take(2);
  expect(start?.id).toBe(cursor);
  expect(forged?.event).toBe('forged');
  expect(JSON.parse(forged!.data)).toEqual({
    stream: 'account-ada',
    revision: 1,
    position: expect.any(Number),
  });
  expect(JSON.parse(forged!.data).position).toBeGreaterThan(position);
});

it('refuses a cursor that it never gave out', async () => {
  const reply = await world.call('GET', '/v1/audit/feed', undefined, {
    headers: { 'last-event-id': 'x' },
  });
  expect(reply).toMatchObject({ status: 400, body: { code: 'invalid-request' } });
});

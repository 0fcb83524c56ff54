import { jsonEvent } from '@eventstore/db-client';
import { Link } from '../../libs/storage/src/eventstoredb/link';
import { parseStoreUrl } from '../../libs/storage/src/eventstoredb/store-url';
import {
  eventually,
  freshPrefix,
  REAL_SERVER_URL,
  useServer,
  withPrefix,
} from '../../libs/storage/src/testing/stores';
import { PASSWORD, World } from '../testing/world';

describe('when someone who can write to EventStoreDB', () => {
  const server = useServer();
  const prefix = freshPrefix();
  let world: World;
  let client: Link;

  beforeAll(async () => {
    world = await World.start({ PASSLEDGER_STORE_URL: withPrefix(server(), prefix) });
    client = new Link(parseStoreUrl(server(), 'the test'));
    await world.onboard('bystander');
  });
  afterAll(async () => {
    client.retire();
    await world.destroy();
  });

  const acts: [string, (stream: string) => Promise<unknown>][] = [
    [
      'forges',
      (stream) => client.appendToStream(stream, jsonEvent({ type: 'AccessReinstated', data: {} })),
    ],
  ];
  if (REAL_SERVER_URL) {
    acts.push(
      ['tombstones', (stream) => client.tombstoneStream(stream)],
      ['truncates', (stream) => client.setStreamMetadata(stream, { truncateBefore: 2 })],
      ['deletes', (stream) => client.deleteStream(stream)],
    );
  }

  it.each(acts)(
    '%s an account, it alone is refused, and the alarm is raised',
    async (accountName, act) => {
      await world.onboard(accountName);
      await act(`${prefix}-account-${accountName}`);

      const reply = await world.call('POST', '/v1/verifications', {
        accountName,
        password: PASSWORD,
      });
      // A deleted stream reads as an account that never was.
      expect(reply.body).toMatchObject(
        accountName === 'deletes' ? { result: 'invalid' } : { code: 'integrity-failure' },
      );
      expect(await world.verify('bystander')).toBe('ok');
      await eventually(async () => {
        const alarms = (await world.events()).filter(({ stream }) => stream.startsWith('alarm'));
        expect(alarms.map(({ data }) => data.stream)).toContain(`account-${accountName}`);
      });
    },
  );
});

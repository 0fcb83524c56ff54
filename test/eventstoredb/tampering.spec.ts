import { Readable } from 'node:stream';
import { binaryEvent, jsonEvent } from '@eventstore/db-client';
import { parsePublicKey, verifyExport } from '@passledger/audit';
import { NodeClient } from '../../libs/storage/src/eventstoredb/node-client';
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
  let client: NodeClient;

  beforeAll(async () => {
    world = await World.start({ PASSLEDGER_STORE_URL: withPrefix(server(), prefix) });
    client = new NodeClient(parseStoreUrl(server(), 'the test'));
    await world.onboard('bystander');
  });
  afterAll(async () => {
    client.retire();
    await world.destroy();
  });

  const alarms = async () =>
    (await world.events()).filter(({ type }) => type === 'IntegrityAlarmRaised');

  it('writes to other streams under our prefix, each draws one warning and no alarm', async () => {
    const streams = ['notifications', 'accounts-u1', 'links'].map((name) => `${prefix}-${name}`);
    const link = Buffer.from(`0@${prefix}-account-bystander`);
    for (const stream of streams) {
      await client.appendToStream(stream, jsonEvent({ type: 'AccessReinstated', data: {} }));
      await client.appendToStream(stream, binaryEvent({ type: '$>', data: link }));
      await client.setStreamMetadata(stream, { maxCount: 1 });
    }
    await world.background.integritySweep.wake();

    const headers = { authorization: `Bearer ${world.adminKey}` };
    const exported = await fetch(`${world.url}/v1/audit/export`, { headers });
    const log = Buffer.from(await exported.arrayBuffer());
    const publicKey = parsePublicKey(world.ledger.keyring.publicKey);
    expect(await verifyExport(Readable.from([log]), { publicKey })).toMatchObject({ intact: true });
    expect(await alarms()).toEqual([]);
    const warnings = world.logs.filter((line) => line.includes('is not its own'));
    expect(warnings.map((line) => JSON.parse(line).stream)).toEqual(streams);
  });

  it.each(['account-nobody', 'client-x', 'policy-2', 'mail'])(
    'makes up the stream %s in one of our categories, the alarm is raised',
    async (stream) => {
      await client.appendToStream(`${prefix}-${stream}`, jsonEvent({ type: 'Forged', data: {} }));
      await eventually(async () => {
        expect((await alarms()).map(({ data }) => data.stream)).toContain(stream);
      });
    },
  );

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

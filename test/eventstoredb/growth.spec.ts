import { DAY, HOUR } from '@passledger/domain';
import { StoreUnavailableError } from '@passledger/storage';
import { Connection } from '../../libs/storage/src/eventstoredb/connection';
import { useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';
import { PROOF } from './instances';

const server = useServer();
afterEach(() => jest.restoreAllMocks());

it('an idle instance writes nothing to EventStoreDB', async () => {
  const world = await World.start({ PASSLEDGER_STORE_URL: withPrefix(server()) });
  // Following the log never ends, and writes nothing.
  const jobs = world.background.runner.jobs.filter((job) => job.consumer.name !== 'projections');
  async function idle(milliseconds: number) {
    world.clock.advance(milliseconds);
    // Leases go by real time.
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + milliseconds);
    for (const job of jobs) await job.wake();
    await world.must('GET', '/health/ready');
  }
  try {
    await world.onboard('u1');
    await idle(DAY);
    await idle(DAY);

    const append = jest.spyOn(Connection.prototype, 'append');
    for (const milliseconds of [20_000, HOUR, DAY]) await idle(milliseconds);
    expect(append.mock.calls.map(([stream]) => stream)).toEqual([]);
    expect(world.logs.filter((line) => line.includes('job failed'))).toEqual([]);
  } finally {
    await world.destroy();
  }
});

describe.each(['SQLite', 'EventStoreDB'])('a later vault sweep on %s', (kind) => {
  let world: World;
  async function sweep() {
    world.clock.advance(6 * HOUR);
    await world.settle();
    await world.background.sweep.wake();
  }
  beforeAll(async () => {
    const url = kind === 'SQLite' ? '' : withPrefix(server());
    world = await World.start({ PASSLEDGER_STORE_URL: url });
    for (const name of ['quiet', 'busy', 'reset', 'erased', 'linked']) await world.onboard(name);
    await world.must('POST', '/v1/accounts/erased/assisted-reset', PROOF);
    await world.must('POST', '/v1/accounts/reset/assisted-reset', PROOF);
    await sweep();
    await sweep();
  });
  afterAll(() => world.destroy());

  it('reads only the streams that have changed', async () => {
    await world.must('PATCH', '/v1/accounts/busy', { givenName: 'Ada' });
    const reads = jest.spyOn(world.ledger.rawLog, 'readStream');
    await sweep();
    const streams = new Set(reads.mock.calls.map(([stream]) => stream));
    expect(streams).toContain('account-busy');
    expect(streams).not.toContain('account-quiet');
  });

  it('takes old entries that an event ended, and a crash left', async () => {
    const before = await world.vaultOf('account-reset');
    const destroy = jest.spyOn(world.ledger.vault, 'destroy');
    destroy.mockRejectedValue(new StoreUnavailableError());
    await world.call('DELETE', '/v1/accounts/erased');
    await world.must('PATCH', '/v1/accounts/reset', { givenName: 'Ada' });
    destroy.mockRestore();
    expect(await world.vaultOf('account-erased')).toEqual(
      expect.arrayContaining(['contact', 'hash', 'note', 'person']),
    );
    expect(await world.vaultOf('account-reset')).toHaveLength(before.length + 1);

    await sweep();
    expect(await world.vaultOf('account-erased')).toEqual([]);
    const lasting = (kinds: string[]) => kinds.filter((each) => each !== 'issued-copy');
    expect(lasting(await world.vaultOf('account-reset'))).toEqual(lasting(before));
  });

  it('comes back to what it had to keep for the time being', async () => {
    await world.recoveryToken('linked');
    await world.background.sweep.wake();
    expect(await world.vaultOf('account-linked')).toContain('recovery-link');
    await sweep();
    expect(await world.vaultOf('account-linked')).not.toContain('recovery-link');
  });
});

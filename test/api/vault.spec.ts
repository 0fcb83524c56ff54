import { DAY, HOUR } from '@passledger/domain';
import { rebuildProjections } from '@passledger/server';
import { StoreUnavailableError, type Shelf } from '@passledger/storage';
import { collect } from '../../libs/storage/src/testing/stores';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());
afterEach(() => jest.restoreAllMocks());

/** Beside the two entries that every open account has. */
async function extras(name: string) {
  const kinds = await world.vaultOf(`account-${name}`);
  for (const kind of ['contact', 'person']) {
    expect(kinds).toContain(kind);
    kinds.splice(kinds.indexOf(kind), 1);
  }
  return kinds.join(' ');
}

async function sweepAfter(milliseconds: number) {
  world.clock.advance(milliseconds);
  await world.settle();
  await world.background.sweep.wake();
}

describe('a vault entry exists only while something needs it', () => {
  it('through issue, collection, onboarding, recovery and a reset', async () => {
    await world.register('u1');
    expect(await extras('u1')).toBe('');
    for (let times = 0; times < 2; times++) {
      await world.must('POST', '/v1/accounts/u1/initial-password', {});
      expect(await extras('u1')).toBe('hash issued-copy');
    }
    const initial = await world.collect('u1');
    expect(await extras('u1')).toBe('hash');
    const key = await world.choose('u1', initial, PASSWORD);
    expect(await extras('u1')).toBe('hash questions');
    const questions = { questions: QUESTIONS, currentPassword: PASSWORD };
    await world.must('PUT', '/v1/portal/security-questions', questions, { key });
    expect(await extras('u1')).toBe('hash questions');

    world.clock.advance(DAY);
    const token = await world.recoveryToken('u1');
    await world.recover(token, 'refused');
    expect(await extras('u1')).toBe('hash questions recovery-link');
    await world.recover(token, nthPassword(1));
    expect(await extras('u1')).toBe('hash hash questions');

    const temporary = await world.reset('u1');
    expect(await extras('u1')).toBe('hash hash hash note questions');
    await world.choose('u1', temporary, nthPassword(2));
    expect(await extras('u1')).toBe('hash hash hash note questions');
    await sweepAfter(DAY);
    expect(await extras('u1')).toBe('hash hash hash note questions');
  });

  it('a hash goes when it leaves the history window', async () => {
    await world.onboard('u2', {}, nthPassword(0));
    for (let n = 1; n <= 6; n++) {
      world.clock.advance(DAY);
      await world.change('u2', nthPassword(n - 1), nthPassword(n));
    }
    expect(await extras('u2')).toBe('hash hash hash hash hash questions');
  });

  it('an uncollected copy and a recovery link go when they expire', async () => {
    await world.register('u3');
    await world.must('POST', '/v1/accounts/u3/initial-password', {});
    await world.onboard('u4');
    await world.recoveryToken('u4');
    await sweepAfter(14 * DAY - 1);
    expect([await extras('u3'), await extras('u4')]).toEqual([
      'hash issued-copy',
      'hash questions',
    ]);
    await sweepAfter(1);
    expect(await extras('u3')).toBe('hash');
  });

  it('former names and addresses go once their mail is out', async () => {
    await world.register('u5', { givenName: 'Ada' });
    await world.must('PATCH', '/v1/accounts/u5', { givenName: 'Adaeze', email: 'new@example.edu' });
    await world.settle();
    expect(await extras('u5')).toBe('');
  });

  it('the sweep takes what a failed append left, but not while a command may still be at work', async () => {
    await world.register('u6');
    await world.settle();
    const append = jest
      .spyOn(world.ledger.rawLog, 'append')
      .mockRejectedValue(new StoreUnavailableError());
    const body = { proof: { type: 'photo-id', reference: 'Passport' } };
    const account = { accountName: 'u7', email: 'u7@example.edu' };
    expect([
      outcome(await world.call('POST', '/v1/accounts/u6/assisted-reset', body)),
      outcome(await world.call('POST', '/v1/accounts', account)),
    ]).toEqual(['503 store-unavailable', '503 store-unavailable']);
    append.mockRestore();

    await sweepAfter(HOUR - 1);
    expect(await extras('u6')).toBe('hash issued-copy note');
    await sweepAfter(1);
    expect(await extras('u6')).toBe('');
    expect(await world.vaultOf('account-u7')).toEqual([]);
  });

  it('the sweep replays a stream once, however many notes it has', async () => {
    await world.register('noted');
    for (let n = 0; n < 5; n++) await world.reset('noted');
    const notes = async () => (await extras('noted')).match(/note/g);
    expect(await notes()).toHaveLength(5);
    const replay = jest.spyOn(world.ledger, 'replay');
    await sweepAfter(HOUR);
    expect(replay.mock.calls.filter(([, name]) => name === 'noted')).toHaveLength(1);
    expect(await notes()).toHaveLength(5);
  });

  it('the sweep spares an entry that was written again after it was listed', async () => {
    const { vault } = world.ledger;
    const entry = { id: 'reused', owner: 'installation', value: [] };
    await vault.put('replies', { ...entry, discardAt: world.clock.now() }, 'new');
    const list = vault.list.bind(vault);
    jest.spyOn(vault, 'list').mockImplementation(async function* (shelf) {
      for await (const listed of list(shelf)) {
        if (listed.id === entry.id) await vault.put(shelf, entry, listed.version);
        yield listed;
      }
    });
    await sweepAfter(1);
    expect(await vault.get('replies', entry.id)).toBeDefined();
    await vault.destroy('replies', [entry.id]);
  });

  it('the sweep takes sessions and remembered replies that have timed out', async () => {
    const count = async (shelf: Shelf) => (await collect(world.ledger.vault.list(shelf))).length;
    await sweepAfter(DAY);
    await world.onboard('u8');
    await world.must('PATCH', '/v1/accounts/u8', {}, { headers: { 'idempotency-key': 'k' } });
    await sweepAfter(0);
    expect([await count('sessions'), await count('replies')]).toEqual([1, 1]);
    await sweepAfter(DAY);
    expect([await count('sessions'), await count('replies')]).toEqual([0, 0]);
  });
});

describe('erasure', () => {
  let token: string;
  let events: unknown[];
  beforeAll(async () => {
    await world.onboard('gone', { givenName: 'Ada', recoveryEmail: 'ada@example.org' });
    await world.must('POST', '/v1/accounts/gone/suspension', { reason: 'Left', systems: ['lab'] });
    await world.must('PATCH', '/v1/accounts/gone', { email: 'moved@example.edu' });
    const reset = { proof: { type: 'photo-id', reference: 'Passport' }, onBehalfOf: 'Kim Larsen' };
    await world.must('POST', '/v1/accounts/gone/assisted-reset', reset);
    token = await world.linkToken('gone');
    events = await world.events('gone');
    await world.must('DELETE', '/v1/accounts/gone');
  });

  it('destroys every vault entry of the account at once', async () => {
    expect(await world.vaultOf('account-gone')).toEqual([]);
    expect(outcome(await world.call('POST', '/v1/claims', { token }))).toBe('410 link-gone');
    expect(outcome(await world.call('GET', '/v1/accounts/gone/details'))).toBe('409 closed');
    expect(await world.verify('gone')).toBe('invalid');
  });

  it('keeps its events and its rows in the reset log, also through a rebuild', async () => {
    await world.stop();
    await rebuildProjections(world.settings);
    await world.start();
    expect(await world.events('gone')).toEqual([
      ...events,
      expect.objectContaining({ type: 'AccountErased' }),
    ]);
    expect((await world.must('GET', '/v1/audit/resets?account=gone')).items).toMatchObject([
      { accountName: 'gone', kind: 'assisted', conductedBy: 'admin' },
    ]);
    expect(await world.account('gone')).toMatchObject({
      erased: true,
      password: { state: 'none' },
    });
  });

  it('never gives the name out again, and takes no further command', async () => {
    const again = { accountName: 'GONE', email: 'new@example.edu' };
    expect([
      outcome(await world.call('POST', '/v1/accounts', again)),
      outcome(await world.call('PATCH', '/v1/accounts/gone', { givenName: 'Ada' })),
      outcome(await world.call('POST', '/v1/accounts/gone/initial-password', {})),
      outcome(await world.call('DELETE', '/v1/accounts/gone')),
    ]).toEqual(['409 already-exists', '409 closed', '409 closed', '204']);
    expect(await world.vaultOf('account-gone')).toEqual([]);
  });
});

import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, DAY } from '@passledger/domain';
import { useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { nthPassword, PASSWORD, World, type Reply } from '../testing/world';
import { countOf, discard, mailsOf, PROOF, siblingOf } from './instances';

const server = useServer();
const statusesOf = (replies: Reply[]) => replies.map(({ status }) => status).sort();

describe('two instances on one store', () => {
  let a: World;
  let b: World;
  const onBoth = <T>(count: number, act: (world: World, n: number) => Promise<T>) =>
    Promise.all(Array.from({ length: count }, (_, n) => act(n % 2 ? a : b, n)));

  beforeAll(async () => {
    a = await World.start({ PASSLEDGER_STORE_URL: withPrefix(server()) });
    // Sending first makes this one the holder of the mail lease, so links are in its folder.
    await a.onboard('early');
    b = siblingOf(a);
    await b.start();
  });
  afterAll(() => Promise.all([a.destroy(), b.destroy()]));

  it('has a new instance caught up when it starts, with no administrator of its own', async () => {
    expect((await b.must('GET', '/v1/accounts')).items).toMatchObject([{ accountName: 'early' }]);
    expect((await b.must('GET', '/v1/clients')).items).toHaveLength(1);
    expect(existsSync(join(b.dataDir, 'admin.key'))).toBe(false);
  });

  it('lets a caller read on one what it wrote on the other', async () => {
    for (const accountName of ['reader1', 'reader2', 'reader3']) {
      await a.register(accountName);
      const { items } = await b.must('GET', '/v1/accounts');
      expect(items).toContainEqual(expect.objectContaining({ accountName }));
    }
  });

  it('announces each deadline once', async () => {
    await a.register('leaver', { endsAt: after(a.clock.now(), 1000) });
    a.clock.advance(1000);
    await Promise.all([a, b].map((world) => world.background.announcements.wake()));
    expect(await countOf(b, 'leaver', 'AccountEnded')).toBe(1);
  });

  it('gives out the password behind a link once', async () => {
    await b.register('link');
    await b.must('POST', '/v1/accounts/link/initial-password', {});
    const token = await a.linkToken('link');
    const replies = await onBoth(6, (world) =>
      world.call('POST', '/v1/claims', { token }, { key: null }),
    );
    expect(statusesOf(replies)).toEqual([200, 410, 410, 410, 410, 410]);
  });

  it('opens one session with a temporary password', async () => {
    await a.onboard('temporary');
    const password = await a.reset('temporary');
    const replies = await onBoth(6, (world) => world.signIn('temporary', password));
    expect(statusesOf(replies)).toEqual([201, 401, 401, 401, 401, 401]);
  });

  it('judges ten guesses, whichever instance takes them', async () => {
    await a.onboard('guessed');
    const results = await onBoth(24, (world, n) => world.verify('guessed', nthPassword(n)));
    expect(results.filter((result) => result === 'invalid')).toHaveLength(10);
    expect(await onBoth(2, (world) => world.verify('guessed'))).toEqual(['locked', 'locked']);
  });

  it('lets parallel right sign-ins all succeed', async () => {
    const replies = await onBoth(8, (world) => world.signIn('early'));
    expect(statusesOf(replies)).toEqual(Array(8).fill(201));
  });

  it('holds a session on both, and ends it on both', async () => {
    const key = await a.onboard('session');
    const acknowledge = (world: World) =>
      world.call('POST', '/v1/portal/acknowledgement', {}, { key });
    expect(statusesOf(await onBoth(2, acknowledge))).toEqual([204, 204]);
    await b.must('POST', '/v1/accounts/session/assisted-reset', PROOF);
    expect(statusesOf(await onBoth(2, acknowledge))).toEqual([401, 401]);
  });

  it('honours a new key on both, and its revocation at once', async () => {
    const { id, key } = await a.must('POST', '/v1/clients', { name: 'vpn', roles: ['viewer'] });
    const read = (world: World) => world.call('GET', '/v1/accounts/early', undefined, { key });
    expect(statusesOf(await onBoth(2, read))).toEqual([200, 200]);
    await b.must('DELETE', `/v1/clients/${id}`);
    expect(statusesOf(await onBoth(2, read))).toEqual([401, 401]);
  });

  it('causes nothing new for a repeated idempotency key', async () => {
    await a.onboard('repeated');
    const headers = { 'idempotency-key': 'ticket-4471' };
    const reset = (world: World) =>
      world.call('POST', '/v1/accounts/repeated/assisted-reset', PROOF, { headers });
    const replies = [...(await onBoth(6, reset)), ...(await onBoth(2, reset))];
    expect(statusesOf(replies)).toEqual(Array(8).fill(201));
    expect(await countOf(b, 'repeated', 'AssistedResetPerformed')).toBe(1);
  });

  it('lets one of two racing changes of a password through', async () => {
    await a.onboard('changed');
    a.clock.advance(2 * DAY);
    const replies = await onBoth(2, (world, n) =>
      world.call('POST', '/v1/accounts/changed/password', {
        currentPassword: PASSWORD,
        newPassword: nthPassword(n),
      }),
    );
    const winners = replies.flatMap(({ status }, n) => (status === 200 ? [n] : []));
    expect(winners).toHaveLength(1);
    expect(await b.verify('changed', nthPassword(winners[0]!))).toBe('ok');
  });

  it('sends each mail and reminder once', async () => {
    await a.onboard('reminded');
    a.clock.advance(167 * DAY);
    await onBoth(4, (world) => world.settle());
    expect(
      (await mailsOf([a, b], 'reminded@example.edu')).map(({ subject }) => subject).sort(),
    ).toEqual([
      'Collect your initial password',
      expect.stringContaining('expires'),
      'Your password was changed',
    ]);
  });

  it('hands the mail over when its sender stops', async () => {
    await b.register('handover');
    await a.stop();
    await b.must('POST', '/v1/accounts/handover/initial-password', {});
    await b.background.mail.wake();
    await a.start();
    expect(await mailsOf([a, b], 'handover@example.edu')).toHaveLength(1);
    expect(await b.mails('handover@example.edu')).toHaveLength(1);
  });

  it.each([
    ['another', 'is not the one that this store is sealed under'],
    ['no', 'is missing'],
  ])('refuses to start a third with %s master key', async (which, reason) => {
    const third = siblingOf(a, { PASSLEDGER_MASTER_KEY_FILE: '' });
    if (which === 'another')
      writeFileSync(third.settings.masterKeyFile, randomBytes(32).toString('hex'));
    await expect(third.start()).rejects.toThrow(reason);
    discard(third);
  });
});

it('makes one installation and one administrator of instances that start together', async () => {
  const first = new World({ PASSLEDGER_STORE_URL: withPrefix(server()) });
  writeFileSync(first.settings.masterKeyFile, randomBytes(32).toString('hex'));
  const worlds = [first, siblingOf(first), siblingOf(first)];
  await Promise.all(worlds.map((world) => world.start()));
  try {
    const keyFiles = worlds.map(({ dataDir }) => join(dataDir, 'admin.key')).filter(existsSync);
    expect(keyFiles).toHaveLength(1);
    for (const world of worlds) {
      world.adminKey = readFileSync(keyFiles[0]!, 'utf8').trim();
      const events = (await world.events()).filter(({ stream }) => stream !== 'checkpoints');
      expect(events.map(({ stream, revision }) => `${stream} ${revision}`)).toEqual([
        'installation 0',
        'installation 1',
        'policy 0',
        'client-admin 0',
      ]);
    }
  } finally {
    await Promise.all(worlds.map((world) => world.destroy()));
  }
});

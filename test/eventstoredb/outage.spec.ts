import { MINUTE } from '@passledger/domain';
import { FileTransport } from '@passledger/mail';
import { StandIn } from '../../libs/storage/src/testing/stand-in';
import { eventually } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';
import { countOf, insist, PROOF } from './instances';

/** Only a case that waits a deadline out gets the short one, which a busy machine may miss unaided. */
const [SHORT_MS, LONG_MS] = [1500, 20_000];

describe('the service, when its store fails', () => {
  const server = new StandIn();
  let world: World;
  const resetOf = (accountName: string) => `/v1/accounts/${accountName}/assisted-reset`;
  const recovered = () => eventually(() => world.must('GET', '/health/ready'));
  const urlWith = (deadline: number) =>
    `${server.url.replace('//', '//svc:hunter2@')}&defaultDeadline=${deadline}`;

  async function useDeadline(milliseconds: number) {
    if (world.env.PASSLEDGER_STORE_URL === urlWith(milliseconds)) return;
    await world.stop();
    world.env.PASSLEDGER_STORE_URL = urlWith(milliseconds);
    await eventually(() => world.start());
  }

  beforeAll(async () => {
    await server.start();
    world = await World.start({ PASSLEDGER_STORE_URL: urlWith(LONG_MS) });
    await world.onboard('steady');
  });
  afterEach(() => useDeadline(LONG_MS));
  afterAll(async () => {
    await world.destroy();
    server.stop();
  });

  it.each([
    ['down', () => server.stop(), () => server.start()],
    ['silent', () => (server.silent = true), async () => (server.silent = false)],
  ])('answers 503 while it is %s, and recovers by itself', async (accountName, leave, comeBack) => {
    await useDeadline(SHORT_MS);
    leave();
    const replies = await Promise.all([
      world.call('GET', '/health/ready'),
      world.call('POST', '/v1/accounts', { accountName, email: 'a@example.edu' }),
      world.call('GET', '/v1/accounts'),
      world.signIn('steady'),
    ]);
    for (const { status, body, headers } of replies) {
      expect([status, body.code, headers.has('retry-after')]).toEqual([
        503,
        'store-unavailable',
        true,
      ]);
    }
    expect((await world.call('GET', '/health/live')).status).toBe(200);

    await comeBack();
    await recovered();
    await eventually(async () => expect(await world.verify('steady')).toBe('ok'));
    await world.register(accountName);
    await world.must('POST', `/v1/accounts/${accountName}/initial-password`, {});
    // Nothing here wakes the mail, so the subscription must have come back.
    const isMailed = ({ stream }: { stream: string }) =>
      stream.includes('mail') && stream.includes(cause.id);
    const cause = server.log.streams.get(`passledger-account-${accountName}`)!.at(-1)!;
    await eventually(() => expect(server.log.all.some(isMailed)).toBe(true));
    expect(world.logs.join()).not.toContain('hunter2');
  });

  it.each(['lose-request', 'lose-reply', 'withhold-reply'] as const)(
    'settles a command that meets %s before it answers',
    async (fault) => {
      await world.onboard(fault);
      if (fault === 'withhold-reply') await useDeadline(SHORT_MS);
      server.failNextAppend(fault, `-account-${fault}`);
      expect((await world.call('POST', resetOf(fault), PROOF)).status).toBe(201);
      expect(await countOf(world, fault, 'AssistedResetPerformed')).toBe(1);
    },
  );

  it.each(['lose-request', 'lose-reply'] as const)(
    'applies a command once when %s lasts and the caller repeats it',
    async (fault) => {
      const accountName = `long-${fault}`;
      await world.onboard(accountName);
      await useDeadline(SHORT_MS);
      server.appendFault = (stream) =>
        stream.endsWith(`-account-${accountName}`) ? fault : undefined;
      const headers = { 'idempotency-key': accountName };
      expect((await world.call('POST', resetOf(accountName), PROOF, { headers })).status).toBe(503);

      server.appendFault = () => undefined;
      world.clock.advance(MINUTE);
      expect((await insist(world, resetOf(accountName), PROOF, accountName)).status).toBe(201);
      expect(await countOf(world, accountName, 'AssistedResetPerformed')).toBe(1);
      expect(await world.verify(accountName, await world.collect(accountName))).toBe(
        'change-required',
      );
    },
  );

  it('does not send a mail again because the store left before it was recorded', async () => {
    await world.register('mailed');
    await world.settle();
    const { send } = FileTransport.prototype;
    const sending = jest.spyOn(FileTransport.prototype, 'send');
    sending.mockImplementationOnce(function (this: FileTransport, mail) {
      server.stop();
      return send.call(this, mail);
    });
    await world.call('POST', '/v1/accounts/mailed/initial-password', {});
    await world.background.mail.wake();
    expect(sending).toHaveBeenCalledTimes(1);

    await server.start();
    await recovered();
    await world.background.mail.wake();
    expect(
      (await world.events()).findLast(({ type }) => type === 'MailSent').data.accountName,
    ).toBe('mailed');
    expect(sending).toHaveBeenCalledTimes(1);
    sending.mockRestore();
  });
});

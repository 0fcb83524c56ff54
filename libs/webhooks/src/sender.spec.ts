import { AllowedHosts } from './allowed-hosts';
import { WebhookSender } from './sender';
import { newWebhookSecret } from './signature';
import { answering, hanging, isSignedBy, useReceivers, type Behaviour } from './testing/receiver';

const receive = useReceivers();
const LOOPBACK = new AllowedHosts(['127.0.0.1']);
const MESSAGE = { id: 'm1', type: 'a.b', timestamp: '2026-03-02T09:00:00.000Z', data: { a: '密' } };
const secrets = [newWebhookSecret(), newWebhookSecret()];

// Its time-out outlasts a test, so a case that needs it to run out hangs.
const patient = new WebhookSender(LOOPBACK, 600_000);
const hasty = new WebhookSender(LOOPBACK, 200);
afterAll(() => [patient, hasty].forEach((sender) => sender.close()));

const send = ({ url }: { url: string }, sender = patient) => sender.send({ url, secrets }, MESSAGE);
const raw =
  (bytes: string): Behaviour =>
  (response) =>
    response.socket!.end(bytes);

it("posts JSON that the specification's library accepts under each secret, and no other", async () => {
  const receiver = await receive();
  expect(await send(receiver)).toEqual({ failure: null });
  const [request] = receiver.received;
  expect(request).toMatchObject({
    message: MESSAGE,
    headers: { 'webhook-id': 'm1', 'content-type': 'application/json' },
  });
  const verdicts = [...secrets, newWebhookSecret()].map((secret) => isSignedBy(secret, request));
  expect(verdicts).toEqual([true, true, false]);
  expect(isSignedBy(secrets[0], { ...request, body: `${request.body} ` })).toBe(false);
});

it.each([
  ['an error', answering(500), { problem: 'status', status: 500 }],
  ['rubbish', raw('\0\u0001 what?\r\n\r\n'), { problem: 'not-http' }],
  ['huge headers', answering(200, { a: 'a'.repeat(20_000) }), { problem: 'not-http' }],
  [
    'another protocol',
    raw('HTTP/1.1 101 Switching\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n'),
    { problem: 'not-http' },
  ],
  ['a closed connection', raw(''), { problem: 'unreachable', errorCode: 'ECONNRESET' }],
])('reports %s as a failure', async (_, behaviour, failure) => {
  expect(await send(await receive(behaviour))).toMatchObject({ failure });
});

it('reports a failed TLS handshake', async () => {
  const { url } = await receive();
  const { failure } = await send({ url: url.replace('http', 'https') });
  expect(failure).toMatchObject({ problem: 'unreachable', errorCode: 'EPROTO' });
});

it('gives up on a receiver that hangs, or that only ever says to wait', async () => {
  const stalling: Behaviour = (response) => {
    const timer = setInterval(() => response.writeProcessing(), 20);
    response.on('close', () => clearInterval(timer));
  };
  for (const behaviour of [hanging, stalling]) {
    expect((await send(await receive(behaviour), hasty)).failure?.problem).toBe('timeout');
  }
});

it('goes by the status, and hangs up, when a body is too large or breaks off', async () => {
  const unending: Behaviour = (response) => response.write(Buffer.alloc(100_000));
  const cutShort = raw('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc');
  for (const behaviour of [unending, cutShort]) {
    expect(await send(await receive(behaviour))).toEqual({ failure: null });
  }
});

it('follows no redirect', async () => {
  const target = await receive();
  const { failure } = await send(await receive(answering(307, { location: target.url })));
  expect([failure?.status, target.received]).toEqual([307, []]);
});

it('calls no host that is not listed', async () => {
  const receiver = await receive();
  const { failure } = await send(receiver, new WebhookSender(new AllowedHosts([])));
  expect([failure?.problem, receiver.received]).toEqual(['host-not-allowed', []]);
});

it('tries a new connection when the receiver drops one that was kept open', async () => {
  const receiver = await receive((response) =>
    receiver.received.length === 2 ? response.destroy() : response.end(),
  );
  expect([await send(receiver), await send(receiver)]).toEqual(Array(2).fill({ failure: null }));
  expect(receiver.received).toHaveLength(3);
});

it('reads Retry-After as seconds or as a date, and ignores anything else', async () => {
  const asked = async (value: string) =>
    (await send(await receive(answering(429, { 'retry-after': value })))).retryAfterMs;
  expect(await asked('120')).toBe(120_000);
  const inADay = new Date(Date.now() + 86_400_000).toUTCString();
  expect(Math.round((await asked(inADay))! / 3_600_000)).toBe(24);
  for (const rubbish of ['soon', '-1', '1.5', 'x GMT'])
    expect(await asked(rubbish)).toBeUndefined();
});

import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../../libs/storage/src/testing/stores';
import { preloading, useDeployments, type Deployment } from '../testing/deployment';
import { PASSWORD } from '../testing/world';

const OVERLOAD_SECONDS = Number(process.env.PASSLEDGER_TEST_OVERLOAD_SECONDS ?? 8);

const deploy = useDeployments();
let service: Deployment;

async function start(env = {}) {
  service = deploy({ PASSLEDGER_LOG_LEVEL: 'warn', ...env });
  await service.start();
}

/** Slower hashing, so that one test process can send ten times as much as the service hashes. */
async function startSlow() {
  await start({ PASSLEDGER_ARGON2_PASSES: '12', ...preloading('no-time-outs.cjs') });
  await service.onboard('ada');
}

async function metric(name: string) {
  return Number(new RegExp(`^${name} (.*)`, 'm').exec(await service.must('GET', '/metrics'))![1]);
}

const headOf = (path: string) =>
  `POST ${path} HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\n`;

/** `closed` resolves to the first line of the answer, and the code of a problem. */
async function client(start: string, drip?: string) {
  const socket = connect(Number(new URL(service.url).port), '127.0.0.1').on('error', () => {});
  await once(socket, 'connect');
  socket.write(start);
  const timer = drip && setInterval(() => socket.write(drip), 500);
  let answer = '';
  socket.on('data', (data) => (answer += data));
  const closed = new Promise<string>((resolve) =>
    socket.on('close', () => {
      clearInterval(timer);
      const code = /problem\+json.*"code":"([\w-]+)"/s.exec(answer)?.[1];
      resolve(answer.split('\r\n')[0] + (code ? `: ${code}` : ''));
    }),
  );
  return { socket, closed };
}

/** Lighter than `fetch`. Resolves to the verdict, or to the status, code and `Retry-After`. */
function verify(agent: Agent) {
  const headers = {
    authorization: `Bearer ${service.adminKey}`,
    'content-type': 'application/json',
  };
  return new Promise<string>((resolve) => {
    request(
      `${service.url}/v1/verifications`,
      { method: 'POST', agent, headers },
      async (reply) => {
        const { result, code } = JSON.parse(Buffer.concat(await reply.toArray()).toString());
        resolve(result ?? `${reply.statusCode} ${code} ${reply.headers['retry-after']}`);
      },
    )
      .on('error', ({ message }) => resolve(message))
      .end(JSON.stringify({ accountName: 'ada', password: PASSWORD }));
  });
}

it(
  'sheds ten times the load that it can hash, stays healthy and level, and recovers',
  async () => {
    await startSlow();
    const agent = new Agent({ keepAlive: true });
    let refused = 0;
    const send = async () => {
      const outcome = await verify(agent);
      if (outcome !== 'ok') refused += 1;
      return outcome;
    };
    const burst = (count: number) => Array.from({ length: count }, send);
    const measuredAt = performance.now();
    await Promise.all(burst(12));
    const perMillisecond = (10 * 12) / (performance.now() - measuredAt);

    const sent: Promise<string>[] = [];
    const startedAt = performance.now();
    const sender = setInterval(() => {
      sent.push(...burst((performance.now() - startedAt) * perMillisecond - sent.length));
    }, 20);
    const megabytes: number[] = [];
    try {
      // The queue has a least length, so a slow machine takes longer to overflow it.
      const mayYetShed = () => refused <= sent.length / 2 && sent.length < 1000;
      while (megabytes.length < OVERLOAD_SECONDS || mayYetShed()) {
        await sleep(1000);
        await service.must('GET', '/health/live');
        await service.must('GET', '/health/ready');
        megabytes.push(Math.round((await metric('process_resident_memory_bytes')) / 2 ** 20));
      }
    } finally {
      clearInterval(sender);
    }
    const outcomes = await Promise.all(sent);
    agent.destroy();

    const shed = outcomes.filter((outcome) => outcome !== 'ok');
    expect(shed.filter((outcome) => !/^503 overloaded [1-9]\d*$/.test(outcome))).toEqual([]);
    expect(shed.length).toBeGreaterThan(outcomes.length / 2);
    expect(shed.length).toBeLessThan(outcomes.length);
    const [early, late] = [megabytes.slice(0, OVERLOAD_SECONDS / 2), megabytes.slice(-2)];
    expect(Math.min(...late)).toBeLessThan(Math.max(...early) + 40);
    expect(await metric('passledger_hashing_queue_length')).toBe(0);
    expect(await service.verify('ada')).toBe('ok');
    if (process.env.PASSLEDGER_TEST_OVERLOAD_SECONDS) {
      console.info(`${outcomes.length} sent, ${shed.length} shed; MiB: ${megabytes.join(' ')}`);
    }
  },
  240_000 + OVERLOAD_SECONDS * 2000,
);

it('answers the requests in hand at SIGTERM, and then ends cleanly', async () => {
  await startSlow();
  const body = JSON.stringify({ accountName: 'ada', password: PASSWORD });
  const whole = `${headOf('/v1/verifications')}Authorization: Bearer ${service.adminKey}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  const halfSent = await client(whole.slice(0, 50));
  const inHand = await Promise.all(Array.from({ length: 15 }, () => client(whole)));
  // Connections are taken in order, so by this one's answer the others are in hand.
  await (
    await client('GET /health/live HTTP/1.0\r\n\r\n')
  ).closed;

  const ended = service.process.signal('SIGTERM');
  await eventually(() => expect(client('GET / HTTP/1.0\r\n\r\n')).rejects.toThrow('ECONNREFUSED'));
  halfSent.socket.write(whole.slice(50));
  expect(await Promise.all([halfSent, ...inHand].map(({ closed }) => closed))).toEqual(
    Array(16).fill('HTTP/1.1 200 OK'),
  );
  const { status, stdout } = await ended;
  expect([status, stdout]).toEqual([0, '']);
});

describe('slow and stalled clients', () => {
  const HEAD = headOf('/v1/claims');
  beforeEach(() => start());

  it('are cut off, while others are served', async () => {
    const clients = await Promise.all([
      client(''),
      client(HEAD),
      client(HEAD, 'X-More: 1\r\n'),
      client(`${HEAD}Content-Length: 9000\r\n\r\n{`),
      client(`${HEAD}Content-Length: 9000\r\n\r\n{`, ' '),
    ]);
    await service.register('ada');
    expect(await Promise.all(clients.map(({ closed }) => closed))).toEqual(
      Array(5).fill('HTTP/1.1 408 Request Timeout: request-timeout'),
    );
  });

  it('do not keep the service from stopping', async () => {
    const { closed } = await client(`${HEAD}Content-Length: 9000\r\n\r\n{`, ' ');
    await service.must('GET', '/health/live');
    expect((await service.process.signal('SIGTERM')).status).toBe(0);
    await closed;
  });
});

import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { compareRates } from '../compare-rates';
import { alternate, median, millisecondsOf, percentile, rateOf } from '../measure';
import { accountName, accountNames, CALLERS, WARM_UP_TURNS } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { Service } from '../sides/service';

const SETTINGS = { PASSLEDGER_WEBHOOK_HOSTS: '127.0.0.1' };
const TIMED_SIGNALS = 300;
const BACKLOG = 3000;
const ACCOUNTS = 50;
const ENDPOINTS_DOWN = 10;

export async function webhooks(run: Run): Promise<void> {
  await delivery(run);
  await endpointsDown(run);
}

async function delivery(run: Run): Promise<void> {
  const { plan, report } = run;
  let arrived = (): void => undefined;
  const url = await listen(run, (request, response) => {
    request.resume().on('end', () => {
      response.writeHead(204).end();
      arrived();
    });
  });
  const timeToArrive = (count: number, cause: () => unknown): Promise<number> => {
    let left = count;
    const all = new Promise<void>((resolve) => (arrived = () => --left === 0 && resolve()));
    return millisecondsOf(async () => {
      const causing = Promise.resolve(cause());
      await Promise.race([all, causing.then(() => all)]);
    });
  };

  const service = await Service.start(run, run.folder(), '', SETTINGS);
  const names = accountNames(BACKLOG);
  for (let done = TIMED_SIGNALS; done < BACKLOG; done += 100) {
    await service.call('/v1/imports', { accounts: names.slice(done, done + 100).map(detailsOf) });
  }
  const types = ['account.registered'];
  const { id } = await service.call<{ id: string }>('/v1/webhooks', { name: 'Bench', url, types });

  const latencies: number[] = [];
  for (const name of names.slice(0, TIMED_SIGNALS)) {
    latencies.push(await timeToArrive(1, () => service.call('/v1/accounts', detailsOf(name))));
    // Each signal finds the webhook idle.
    await sleep(20);
  }
  report.samples('From sending a command to its signal arriving', 'ms', latencies);
  report.within('webhooks', 'a signal at p95', percentile(latencies, 0.95), 100);

  const bare = fork(join(__dirname, '../sides/bare-posts.js'));
  run.atEnd(() => bare.kill());
  const rateAfter = async (cause: () => unknown): Promise<number> =>
    (BACKLOG * 1000) / (await timeToArrive(BACKLOG, cause));
  const sides = {
    backlog: () =>
      rateAfter(() => service.call(`/v1/webhooks/${id}/replay`, { since: '2000-01-01' })),
    bare: () => rateAfter(() => bare.send({ url, count: BACKLOG })),
  };
  await alternate(1, sides);
  const rates = await alternate(plan.rounds, sides);
  report.samples('A backlog', 'signals a second', rates.backlog);
  report.samples('A bare loop of POSTs', 'a second', rates.bare);
  const ratios = rates.backlog.map((rate, round) => rate / (rates.bare[round] ?? NaN));
  report.atLeast('webhooks', 'a backlog, against a bare loop', median(ratios), 0.33);
  report.memory('webhooks', 'the service', [(await service.stop()).peakMb]);
}

async function endpointsDown(run: Run): Promise<void> {
  const { plan, report } = run;
  let attempts = 0;
  // Half of the endpoints hang, and half drop the connection.
  const url = await listen(run, (request) => {
    attempts += 1;
    if (request.url === '/drops') request.socket.destroy();
  });
  const serve = async (endpoints: number): Promise<() => Promise<number>> => {
    const service = await Service.start(run, run.folder(), '', SETTINGS);
    for (let n = 0; n < endpoints; n++) {
      await service.call('/v1/webhooks', { name: 'Down', url: url + (n % 2 ? 'drops' : 'hangs') });
    }
    await service.enrol(accountNames(ACCOUNTS));
    let next = ACCOUNTS;
    const turn = async (): Promise<number> => {
      // A new signal in each turn wakes every webhook.
      await service.call('/v1/accounts', detailsOf(accountName(next++)));
      const verify = (): Promise<void> => service.verify(accountName(randomInt(ACCOUNTS)));
      return rateOf(plan.close.seconds, CALLERS, verify);
    };
    await alternate(Math.min(WARM_UP_TURNS, plan.close.rounds), { turn });
    return turn;
  };
  const [NONE, DOWN] = ['Verifications with no webhook', 'Verifications with ten that are down'];
  const times = await compareRates(run, {
    [NONE]: await serve(0),
    [DOWN]: await serve(ENDPOINTS_DOWN),
  });
  assert.ok(attempts >= ENDPOINTS_DOWN);
  report.line('Attempts at the endpoints that are down', figure(attempts));
  report.atLeast('webhooks', 'verifications, with ten endpoints down', times(DOWN, NONE), 0.95);
}

function detailsOf(name: string): object {
  return { accountName: name, email: `${name}@example.edu` };
}

/** Serves on loopback until the run ends, and resolves to the URL. */
async function listen(run: Run, listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  run.atEnd(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

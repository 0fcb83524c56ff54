import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { FileTransport } from '@passledger/mail';
import { rebuildProjections } from '@passledger/server';
import { eventually, REAL_SERVER_URL } from '../../libs/storage/src/testing/stores';
import { World } from '../testing/world';
import { insist, siblingOf } from './instances';

/** Shell commands for the cluster that PASSLEDGER_TEST_STORE_URL names. Each returns when done. */
const { PASSLEDGER_TEST_KILL_LEADER: KILL, PASSLEDGER_TEST_RESTART_NODES: RESTART } = process.env;
const KILLS = 3;
const WRITERS = 8;
const MAX_ACCOUNTS = 5000;
const PATIENCE_MS = 90_000;

(REAL_SERVER_URL && KILL && RESTART ? describe : describe.skip)('a real cluster', () => {
  const worlds: World[] = [];
  afterAll(() => Promise.all(worlds.map((world) => world.destroy())));

  async function listed(world: World, path: string) {
    const items = [];
    for (let query = ''; ;) {
      const page = await world.must('GET', `${path}?limit=1000${query}`);
      items.push(...page.items);
      if (!page.next) return items;
      query = `&cursor=${page.next}`;
    }
  }

  it('loses and repeats nothing when its leader is killed under load', async () => {
    const sending = jest.spyOn(FileTransport.prototype, 'send');
    const a = await World.start();
    const b = siblingOf(a);
    await b.start();
    worlds.push(a, b);
    // A repeat waits for an undecided append by this clock.
    const ticking = setInterval(() => a.clock.advance(100), 100);

    const done: string[] = [];
    let started = 0;
    let killing = true;
    async function write() {
      while (killing && started < MAX_ACCOUNTS) {
        const accountName = `u${started++}`;
        const path = `/v1/accounts/${accountName}`;
        const steps: [string, object][] = [
          ['/v1/accounts', { accountName, email: `${accountName}@example.edu` }],
          // Without its key, a second one of these would succeed too.
          [`${path}/initial-password`, {}],
        ];
        for (const [route, body] of steps) {
          const world = worlds[started % 2]!;
          const { status } = await insist(
            world,
            route,
            body,
            `${route} ${accountName}`,
            PATIENCE_MS,
          );
          expect(status).toBe(201);
        }
        done.push(accountName);
      }
    }
    async function kill() {
      const moreWork = (goal = done.length + 20) =>
        eventually(() => expect(done.length).toBeGreaterThan(goal), PATIENCE_MS);
      for (let round = 0; round < KILLS; round++) {
        await moreWork();
        await promisify(exec)(KILL!);
        await moreWork();
        await promisify(exec)(RESTART!);
      }
    }
    const tasks = [
      kill().finally(() => (killing = false)),
      ...Array.from({ length: WRITERS }, write),
    ];
    await Promise.allSettled(tasks);
    clearInterval(ticking);
    await Promise.all(tasks);

    const events = await eventually(async () => {
      await Promise.all(worlds.map((world) => world.settle()));
      const all = await a.events();
      expect(all.filter(({ type }) => type === 'MailSent')).toHaveLength(done.length);
      return all;
    }, PATIENCE_MS);
    for (const type of ['AccountRegistered', 'InitialPasswordIssued']) {
      const streams = events.filter((event) => event.type === type).map(({ stream }) => stream);
      expect(streams.sort()).toEqual(done.map((name) => `account-${name}`).sort());
    }
    expect(sending).toHaveBeenCalledTimes(done.length);

    const projected = await listed(a, '/v1/accounts');
    expect(projected).toHaveLength(done.length);
    expect(await listed(b, '/v1/accounts')).toEqual(projected);
    await b.stop();
    await rebuildProjections(b.settings);
    await b.start();
    expect(await listed(b, '/v1/accounts')).toEqual(projected);

    const refused = worlds
      .flatMap(({ logs }) => logs)
      .filter((line) => line.includes('A request failed'));
    console.info(
      `${2 * done.length} commands, ${KILLS} leaders killed, ${refused.length} answers of 503`,
    );
  }, 600_000);
});

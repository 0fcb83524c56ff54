import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../bench/checker/random';
import { eventually } from '../../libs/storage/src/testing/stores';
import { useDeployments, type Deployment } from '../testing/deployment';
import { Passledger } from '../testing/executable';
import { tally } from '../testing/replies';
import { expectAuditToVerify, expectSoundData } from './invariants';
import { accessRows, Gate, Life, TRACKED_EVENTS } from './mixed-load';

const KILLS = Number(process.env.PASSLEDGER_TEST_KILLS ?? 4);
/** Settles what each caller does and after how many calls a kill comes, but not who runs first. */
const SEED = process.env.PASSLEDGER_TEST_SEED ?? 'passledger';
const CALLERS = 6;
/** What these checks look for stays in the log, so a long run need not read all of it each time. */
const KILLS_PER_AUDIT = Math.ceil(KILLS / 10);

const deploy = useDeployments();

/** No ended session is back. No row that was read is lost, none is doubled, and none outlives an erasure. */
async function expectSessionsAndRows(service: Deployment, life: Life, logged: string[]) {
  for (const key of life.endedSessions)
    expect((await service.call('GET', '/v1/portal/session', undefined, { key })).status).toBe(401);

  const rows = await accessRows(service, life.accountName);
  if (logged.includes('AccountErased')) expect(rows).toEqual([]);
  else expect(rows.slice(0, life.rowsRead.length)).toEqual(life.rowsRead);
  expect(new Set(rows.map((row) => JSON.stringify(row))).size).toBe(rows.length);
}

/** Each acknowledged command is in the log once, in order, with at most the one in doubt after it. */
async function expectLivesInLog(service: Deployment, lives: Life[], recent: Set<Life>) {
  const streams = new Map<string, string[]>();
  for (const { stream, type } of await service.events()) {
    if (TRACKED_EVENTS.includes(type)) streams.set(stream, [...(streams.get(stream) ?? []), type]);
  }
  for (const life of lives) {
    const { accountName, acknowledged, inDoubt, chosen } = life;
    const logged = streams.get(`account-${accountName}`) ?? [];
    const expected =
      logged.length > acknowledged.length ? [...acknowledged, inDoubt] : acknowledged;
    expect({ [accountName]: logged }).toEqual({ [accountName]: expected });

    if (recent.has(life)) await expectSessionsAndRows(service, life, logged);

    // Whichever way a command in doubt went, the vault must agree with the log about it.
    const changes = logged.filter((type) => type === 'PasswordChanged').length;
    if (!recent.has(life) || changes === 0) continue;
    const last = logged.findLast((type) => /PasswordChanged|AssistedReset|Erased/.test(type));
    const isYetToStart = logged.filter((type) => type === 'AccountDatesSet').length % 2 === 1;
    const whenRight = isYetToStart || logged.at(-1) === 'AccessSuspended' ? 'suspended' : 'ok';
    expect([accountName, await service.verify(accountName, chosen[changes - 1])]).toEqual([
      accountName,
      last === 'PasswordChanged' ? whenRight : 'invalid',
    ]);
  }
}

it(
  `loses nothing in ${KILLS} kills under a mixed load, with the seed "${SEED}"`,
  async () => {
    const service = deploy({ PASSLEDGER_FAILURES_PER_MINUTE: '100000' });
    const random = new Random(SEED);
    const killWhileStarting = async () => {
      const starting = new Passledger(['serve'], service.here());
      await sleep(random.int(300, 1500));
      await starting.signal('SIGKILL');
    };
    await killWhileStarting();
    await service.start();
    await service.amend({ minAgeHours: 0 });

    const gate = new Gate();
    const lives: Life[] = [];
    const failures: unknown[] = [];
    let isEnding = false;
    const callers = Array.from({ length: CALLERS }, async (_, caller) => {
      for (let n = 0; !isEnding; n++) {
        const life = new Life(`u${caller}-${n}`, service, gate);
        lives.push(life);
        await life.live(new Random(`${SEED} ${life.accountName}`));
      }
    }).map((caller) => caller.catch((error) => failures.push(error)));

    let exported: string | undefined;
    for (let kill = 0; kill < KILLS; kill++) {
      const recent = new Set(lives.filter(({ isOver }) => !isOver));
      const [known, enough] = [lives.length, gate.calls + random.int(10, 90)];
      gate.isOpen = true;
      await eventually(() => expect(gate.calls >= enough || failures.length > 0).toBe(true));
      await sleep(random.int(0, 20));
      const killed = service.kill();
      gate.isOpen = false;
      await killed;
      expect(failures).toEqual([]);
      if (random.int(0, 4) === 0) await killWhileStarting();

      await service.start();
      for (const life of lives.slice(known)) recent.add(life);
      await expectLivesInLog(service, lives, recent);
      if (kill % KILLS_PER_AUDIT > 0) continue;
      await expectSoundData(service);
      exported = await expectAuditToVerify(service, exported);
    }

    isEnding = gate.isOpen = true;
    await Promise.all(callers);
    expect(failures).toEqual([]);
    expect(gate.retries).toBeGreaterThanOrEqual(KILLS);
    await expectLivesInLog(service, lives, new Set(lives));
    await expectSoundData(service);
    exported = await expectAuditToVerify(service, exported);
    expect((await service.must('GET', '/v1/audit/access?action=loss')).items).toEqual([]);
    const keyFile = service.file('public.pem');
    const compliance = await service.run(['audit', 'check', exported, '--public-key', keyFile]);
    expect(compliance).toMatchObject({ status: 0 });
    if (process.env.PASSLEDGER_TEST_KILLS) {
      const commands = tally(lives.flatMap(({ acknowledged }) => acknowledged));
      console.info(`${lives.length} accounts, ${gate.retries} retries`, commands);
    }
  },
  // This only ends a run that hangs.
  600_000 + KILLS * 60_000,
);

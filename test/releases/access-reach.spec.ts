import { join } from 'node:path';
import { after, DAY } from '@passledger/domain';
import { addCommands } from '../../apps/cli/src/program';
import { runCommand } from '../testing/run-command';
import type { World } from '../testing/world';
import { RELEASES } from './stored';

const [first, second] = ['1.0.0', '1.1.0'].map((v) => RELEASES.find(({ name }) => name === v)!);
const A_YEAR = { PASSLEDGER_ACCESS_RETENTION_DAYS: '365' };

let world: World;
afterEach(() => world.destroy());

const access = (query = '') => world.must('GET', `/v1/audit/access?${query}`);

/** The API and the annex must name the same time. Resolves to what the export printed. */
async function expectReach(time: string) {
  expect((await access()).reachesFrom).toBe(time);
  const files = ['--out', join(world.dataDir, 'log'), '--annex', join(world.dataDir, 'annex')];
  const { status, stdout } = await runCommand(world, addCommands, ['audit', 'export', ...files]);
  expect(status).toBe(0);
  expect(stdout).toContain(
    `It cannot hold:\n  Rows from before ${time.slice(0, 16).replace('T', ' ')} UTC`,
  );
  return stdout;
}

it('reaches back only to the upgrade from 1.0.0, which kept no access record', async () => {
  world = await first.open('its data folder', A_YEAR);
  world.clock.advance(DAY);
  await world.restart();
  expect(await expectReach(first.known.now)).not.toMatch(/lost|altered/);
});

// 1.1.0 removed expired rows without noting up to when, so only its oldest row is a safe claim.
it('reaches back to the oldest row that 1.1.0 left, until the retention passes it', async () => {
  const oldest = '2026-06-01T10:13:00.000Z';
  world = await second.open('its data folder', A_YEAR);
  expect((await access()).items[0].occurredAt).toBe(oldest);
  expect((await access('action=loss')).items).toMatchObject([{ result: 'flood', lost: 2 }]);
  const said = await expectReach(oldest);
  expect(said).toContain('2 rows lost in a flood or an outage.\n  Rows about 1 erased account.');

  world.clock.advance(365 * DAY);
  await expectReach(after(world.clock.now(), -365 * DAY));
});

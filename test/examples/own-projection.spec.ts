import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { DAY } from '@passledger/domain';
import { nthPassword, PASSWORD, World } from '../testing/world';

const EXAMPLE = join(__dirname, '../../examples/own-projection.mjs');

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

it('builds its counts from the first event, and after a kill resumes without counting twice', async () => {
  const file = join(world.dataDir, 'changes.json');
  const key = await world.keyFor('Charts', 'auditor');
  const linesUntil = async (last: RegExp) => {
    const child = spawn(process.execPath, [EXAMPLE, file], {
      env: { PASSLEDGER_URL: world.url, PASSLEDGER_API_KEY: key },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const closed = once(child, 'close');
    const lines = [];
    for await (const line of createInterface(child.stdout)) {
      lines.push(line);
      if (last.test(line)) break;
    }
    child.kill('SIGKILL');
    await closed;
    return lines;
  };

  await world.onboard('ada');
  world.clock.advance(2 * DAY);
  await world.change('ada', PASSWORD, nthPassword(1));
  expect(await linesUntil(/voluntary/)).toHaveLength(2);

  world.clock.advance(31 * DAY);
  await world.change('ada', nthPassword(1), nthPassword(2));
  expect(await linesUntil(/^2026-04/)).toEqual(['2026-04 {"voluntary":1}']);
  expect(JSON.parse(readFileSync(file, 'utf8')).months).toEqual({
    '2026-03': { issued: 1, voluntary: 1 },
    '2026-04': { voluntary: 1 },
  });
});

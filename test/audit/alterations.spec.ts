import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { remarksOf } from '../../libs/audit/src/testing/findings';
import { World } from '../testing/world';
import {
  alterationsOf,
  historyIn,
  replayed,
  toAlter,
  withStandIns,
  type History,
} from './alterations';
import { exportOf, liveHonestly } from './honest-history';
import { LAWFUL, MAY_ALSO } from './survivors';

const released = historyIn(
  readFileSync(join(__dirname, '../releases/fixtures/1.0.0/export.jsonl'), 'utf8'),
);
let lived: History;

beforeAll(async () => {
  const world = await World.start({ PASSLEDGER_STORE_URL: '' });
  try {
    await liveHonestly(world);
    lived = historyIn(await exportOf(world));
  } finally {
    await world.destroy();
  }
}, 300_000);

it('finds nothing at all in honest months of the real service', () => {
  const report = replayed(lived);
  expect([...remarksOf(report, 'breaches'), ...remarksOf(report, 'notes')]).toEqual([]);
  expect(report.clauses.filter(({ status }) => status === 'no-events')).toEqual([]);
});

it('finds each alteration of an honest history, unless it leaves a lawful one', () => {
  const counts = { breach: 0, note: 0, lawful: 0 };
  const survivors = new Set<string>();

  for (const history of [lived, released].map(withStandIns)) {
    const honest = replayed(history);
    expect(remarksOf(honest, 'breaches')).toEqual([]);
    const known = new Set(remarksOf(honest, 'notes'));
    for (const event of toAlter(history)) {
      for (const { how, events } of alterationsOf(history, event)) {
        const report = replayed({ ...history, events });
        const isNoted = remarksOf(report, 'notes').some((note) => !known.has(note));
        const outcome = report.breaches > 0 ? 'breach' : isNoted ? 'note' : 'lawful';
        counts[outcome] += 1;
        if (outcome === 'lawful') survivors.add(`${event.type} ${how}`);
      }
    }
  }

  const each = (types: string, how: string) => types.split(/\s+/).map((type) => `${type} ${how}`);
  const accounted = [
    ...Object.entries(MAY_ALSO).flatMap(([who, types]) => each(types, `by ${who}`)),
    ...LAWFUL.flatMap(([how, , types]) => each(types, how)),
  ];
  if (process.env.PASSLEDGER_TEST_COUNTS) process.stdout.write(`${JSON.stringify(counts)}\n`);
  expect([...survivors].sort()).toEqual(accounted.sort());
}, 600_000);

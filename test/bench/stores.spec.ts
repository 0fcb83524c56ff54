import { QUICK } from '../../bench/speed/plan';
import { Report } from '../../bench/speed/report';
import { Run } from '../../bench/speed/run';
import { seedAccounts, seedHistory, seedLongStream } from '../../bench/speed/seed/stores';

const run = new Run(QUICK, new Report());
afterAll(() => run.end());

// They are written through the deciders, so a new rule can refuse them.
it.each([
  ['accounts', () => seedAccounts(run, 200)],
  ['history', () => seedHistory(run, 600)],
  ['long stream', () => seedLongStream(run, 600, 23)],
])("the benchmark's %s can be written under the present rules", async (_, seed) => {
  expect((await seed()).events).toBeGreaterThanOrEqual(600);
});

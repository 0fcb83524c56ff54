import fc from 'fast-check';
import { replayOf } from '../testing/breaches';
import { World } from '../testing/world';
import { Model } from './model';
import { anyStep, type Subject } from './steps';

const seed = Number(process.env.PASSLEDGER_TEST_SEED ?? 2026);
const numRuns = Number(process.env.PASSLEDGER_TEST_RUNS ?? 15);

let world: World;
beforeAll(async () => (world = await World.start({ PASSLEDGER_FAILURES_PER_MINUTE: '100000' })));
afterAll(() => world.destroy());

/** The stream and the projections must both say what the model says. */
async function compare({ name, model }: Subject) {
  const { state, suspended, locked, history } = model;
  const expiresAt = model.expiresAt === Infinity ? null : new Date(model.expiresAt).toISOString();
  const expected = {
    suspended,
    locked,
    password: { state, expiresAt, historyCount: history.length },
  };
  expect(await world.must('GET', `/v1/accounts/${name}`)).toMatchObject(expected);
  expect((await world.must('GET', `/v1/accounts?prefix=${name}`)).items).toMatchObject([expected]);
}

it('agrees with an independent model, and leaves a log that passes the audit', async () => {
  const seen = new Set<string>();
  let accounts = 0;

  const agrees = fc.asyncProperty(
    fc.array(anyStep, { minLength: 30, maxLength: 50 }),
    async (steps) => {
      const name = `walker-${accounts++}-x`;
      const subject = { world, name, seen, model: new Model(Date.parse(world.clock.now())) };
      await world.register(name);
      subject.model.set('initial', await world.issue(name));
      for (const step of steps) {
        await step.run(subject);
        world.clock.set(new Date(subject.model.now).toISOString());
        await world.settle();
        await compare(subject);
      }
      const { items } = await world.must('GET', `/v1/audit/resets?account=${name}`);
      expect(items.map(({ kind }) => kind)).toEqual(subject.model.resets);
    },
  );
  await fc.assert(agrees, { seed, numRuns, endOnFailure: true });

  expect([...seen]).toEqual(
    expect.arrayContaining([
      'ok',
      'locked',
      'expired',
      'suspended',
      'change-required',
      'minimum-age',
      'password-refused',
      'proof-rejected',
    ]),
  );
  const report = await replayOf(world);
  expect(report.clauses.filter(({ status }) => status === 'breached')).toEqual([]);
  expect(report).toMatchObject({ compliant: true, accounts });
}, 600_000);

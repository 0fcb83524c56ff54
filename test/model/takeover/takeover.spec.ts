import { DAY } from '@passledger/domain';
import fc from 'fast-check';
import { inParallel } from '../../testing/replies';
import { breachesIn } from '../../testing/breaches';
import { CHECKOUT, Stage } from './stage';
import {
  GUESSES,
  LAST_TRIES,
  OPENINGS,
  pick,
  SELDOM_ALLOWED,
  SETTLING,
  STEPS,
  type Step,
} from './steps';
import { Walk } from './walk';

const seed = Number(process.env.PASSLEDGER_TEST_SEED ?? 2026);
const numRuns = Number(process.env.PASSLEDGER_TEST_RUNS ?? 40);

const ROLES = [
  'provisioner',
  'helpdesk',
  'security',
  'verifier',
  'auditor',
  'viewer',
  'system-owner',
];
const chance = fc.nat(9999).map((n) => n / 10_000);
const anyPlan = fc.noBias(
  fc.record({
    roles: fc.oneof(
      { arbitrary: fc.constant(ROLES), weight: 2 },
      { arbitrary: fc.constant(['provisioner']), weight: 1 },
      { arbitrary: fc.subarray(ROLES, { minLength: 1 }), weight: 1 },
    ),
    days: fc.tuple(
      fc.array(chance, { minLength: 3, maxLength: 8 }),
      fc.array(chance, { maxLength: 5 }),
    ),
  }),
);

const stage = new Stage({ PASSLEDGER_FAILURES_PER_MINUTE: '100000', PASSLEDGER_STORE_URL: '' });
const keys = new Map<string, string>();
const taken = new Set<string>();
beforeAll(() => stage.start());
afterAll(() => stage.destroy());

async function keyOf(who: string, roles = [who]) {
  const name = `${who} ${roles.join(' ')}`;
  if (!keys.has(name)) keys.set(name, await stage.keyFor(name, ...roles));
  return keys.get(name)!;
}

async function take(walk: Walk, { title, run }: Step) {
  if (walk.takenBy) return;
  if (await run(walk)) {
    walk.story.push(title);
    taken.add(title);
  }
  await walk.judge();
}

/** Accounts share nothing but the clock, so each day's steps run side by side. */
async function aDayFor<T>(all: readonly T[], live: (each: T) => Promise<void>) {
  const waiting = [...all];
  await inParallel(8, async () => {
    for (let each; (each = waiting.shift());) await live(each);
  });
  stage.clock.advance(DAY);
}

// A release that has no `registrarMayReset` behaves as if it were on.
const POLICIES = [true, ...(CHECKOUT ? [] : [false])].flatMap((registrarMayReset) =>
  ['anu', 'nist'].map((preset) => ({ preset, registrarMayReset })),
);

it.each(POLICIES)(
  'no one takes an account alone under $preset, with registrarMayReset $registrarMayReset',
  async (policy) => {
    const [{ preset, registrarMayReset }, index] = [policy, POLICIES.indexOf(policy)];
    await stage.amend(registrarMayReset ? {} : { registrarMayReset }, { preset });
    const staff = {
      provisioner: await keyOf('provisioner'),
      helpdesk: await keyOf('helpdesk'),
      security: await keyOf('security'),
      admin: stage.adminKey,
    };
    const plans = [];
    const runs = registrarMayReset ? numRuns : Math.ceil(numRuns / 4);
    for (const [n, plan] of fc.sample(anyPlan, { seed: seed + index, numRuns: runs }).entries()) {
      const cast = { ...staff, intruder: await keyOf('intruder', plan.roles) };
      const name = `${preset}-${Number(registrarMayReset)}-${n}`;
      plans.push({
        ...plan,
        opening: (n + 0.5) / runs,
        walk: new Walk(stage, name, cast, registrarMayReset),
      });
    }

    for (const day of [0, 1]) {
      await aDayFor(plans, async ({ walk, opening, days }) => {
        if (day === 0) await take(walk, pick(OPENINGS, walk, opening));
        for (const each of days[day]) await take(walk, pick(STEPS, walk, each));
        if (day === 1) await take(walk, SETTLING);
        if (!walk.takenBy) walk.story.push('a day passes');
      });
    }
    await aDayFor(plans, async ({ walk }) => {
      for (const step of LAST_TRIES) await take(walk, step);
      await walk.judgeAnswers();
    });

    const takeovers = plans
      .filter(({ walk }) => walk.takenBy)
      .map(({ walk, roles }) => `By ${walk.takenBy} (${roles.join()}): ${walk.story.join('; ')}`);
    expect(takeovers.sort()).toEqual([]);
  },
  3_600_000,
);

(CHECKOUT ? describe.skip : describe)('the walks', () => {
  it('have got each kind of step through at least once', () => {
    const titles = [...OPENINGS, ...STEPS, ...GUESSES]
      .filter((step) => !SELDOM_ALLOWED.includes(step))
      .map(({ title }) => title);
    expect(titles.filter((title) => !taken.has(title))).toEqual([]);
  });

  it('leave a log that passes the audit', async () => {
    expect(await breachesIn(stage)).toEqual([]);
  });
});

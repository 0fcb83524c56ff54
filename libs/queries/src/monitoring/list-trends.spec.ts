import {
  accounts,
  after,
  amendPolicy,
  DAY,
  dayAt,
  HOUR,
  inForce,
  MINUTE,
  policies,
  PRESETS,
  startOfDay,
} from '@passledger/domain';
import { serviceContext } from '@passledger/ledger';
import { COUNTED_STATES, RESET_KINDS } from '@passledger/projections';
import fc from 'fast-check';
import { newCampus } from '../../../projections/src/testing/campus';
import { eventOf } from '../../../projections/src/testing/event-of';
import { GetDashboardHandler } from './get-dashboard';
import { ListTrends, ListTrendsHandler } from './list-trends';

/** The clocks change within a week of this in Sydney and on Lord Howe, there by half an hour. */
const START = '2026-03-30T09:00:00.000Z';
const ZONES = ['UTC', 'Australia/Sydney', 'Australia/Lord_Howe', 'Asia/Kathmandu', 'America/Lima'];

const days = fc.constantFrom(null, -1, 0, 1, 3, 8);
const step = fc.record({
  name: fc.constantFrom('ada', 'bo', 'cy'),
  act: fc.oneof(
    { weight: 10, arbitrary: fc.constantFrom('change', 'change', 'amend', 'dates') },
    { weight: 6, arbitrary: fc.constantFrom('issue', 'reset', 'import', 'report', 'factor') },
    { weight: 4, arbitrary: fc.constantFrom('collect', 'discard', 'rehash', 'demand', 'grace') },
    { weight: 6, arbitrary: fc.constantFrom('enrol', 'enrol', 'unenrol', 'suspend', 'reinstate') },
    { weight: 1, arbitrary: fc.constant('erase') },
  ),
  wait: fc.constantFrom(0, 0, 7 * MINUTE, 5 * HOUR, DAY, 4 * DAY, 'midnight', 'last moment'),
  flag: fc.boolean(),
  reason: fc.constantFrom('voluntary', 'expired', 'recovered'),
  maxAgeDays: fc.constantFrom(2, 4, 9, null),
  inDays: fc.tuple(days, days),
});

async function open(timeZone: string) {
  const clock = { time: START, now: () => clock.time };
  const campus = await newCampus(clock);
  const { ledger } = campus;
  const amend = (maxAgeDays: number | null, reachesExistingFrom: string | null) => {
    const policy = { ...PRESETS.anu, maxAgeDays, reminderDays: [] };
    return ledger.run(policies, undefined, serviceContext(), {
      decide: (versions) => amendPolicy(versions, { policy, reachesExistingFrom }, clock.time),
    });
  };
  await amend(6, null);
  const midnightIn = (count: number | null) =>
    count === null ? null : startOfDay(dayAt(clock.time, timeZone), timeZone, count);

  async function act(each: any) {
    const { name, flag, inDays } = each;
    if (each.act === 'amend') return amend(each.maxAgeDays, midnightIn(inDays[0]));
    if ((await ledger.load(accounts, name)).state.status === 'unregistered') {
      await campus.register(name);
    }
    const { state } = await ledger.load(accounts, name);
    if (state.status !== 'open') return;
    const systems = each.reason === 'expired' ? ['pay'] : null;
    const [held] = state.factors.held;
    const event =
      {
        dates: [
          'AccountDatesSet',
          { startsAt: midnightIn(inDays[0]), endsAt: midnightIn(inDays[1]) },
        ],
        enrol: [
          'SecondFactorAdded',
          { factorId: crypto.randomUUID(), kind: flag ? 'passkey' : 'authenticator' },
        ],
        unenrol: held && ['SecondFactorRemoved', { factorId: held.id, kind: held.kind }],
        suspend: ['AccessSuspended', { systems, noteId: 'note' }],
        reinstate: ['AccessReinstated', { systems }],
      }[each.act] ?? eventOf(each, state, inForce(await ledger.policies.history()), clock.time);
    if (event) await campus.append(name, event[0], event[1]);
  }

  const trends = (projector: any, request: object = {}) =>
    new ListTrendsHandler(ledger, projector).execute(
      new ListTrends(serviceContext(), { timeZone, limit: 1000, ...request }),
    );
  return { ...campus, clock, act, midnightIn, trends };
}

const countsOf = (names: string[]) =>
  Object.fromEntries(names.map((name) => [name, names.filter((each) => each === name).length]));

const resetsIn = (rows: any[]) => ({
  total: rows.length,
  byKind: Object.fromEntries(
    RESET_KINDS.map((kind) => [kind, rows.filter((row) => row.kind === kind).length]),
  ),
  byProof: countsOf(rows.map(({ proof }) => JSON.parse(proof).type)),
  byOperator: countsOf(
    rows.filter(({ kind }) => kind === 'assisted').map((row) => row.conducted_by),
  ),
});

it('gives each past day as the dashboard gave it at its end, also after a rebuild', async () => {
  const seen = new Set<string>();
  const steps = fc.array(step, { minLength: 10, maxLength: 40, size: 'max' });
  const property = fc.asyncProperty(fc.constantFrom(...ZONES), steps, async (timeZone, steps) => {
    const campus = await open(timeZone);
    const { clock, ledger, midnightIn, trends } = campus;
    const live = await campus.project();
    const said: any[] = [];
    const periodUntil = async (to: string) => {
      const from = midnightIn(0);
      const { total, byState, withSecondFactor } = (
        await new GetDashboardHandler(ledger, live).execute()
      ).accounts;
      const resets = await live.read((tables) =>
        tables.all('SELECT * FROM resets WHERE occurred_at >= ?', from),
      );
      return { from, to, accounts: { total, byState, withSecondFactor }, resets: resetsIn(resets) };
    };
    const waitUntil = async (time: string) => {
      for (let end = midnightIn(1)!; end <= time; end = midnightIn(1)!) {
        clock.time = after(end, -1);
        said.push(await periodUntil(end));
        clock.time = end;
      }
      clock.time = time;
    };
    try {
      for (const each of steps) {
        const wait = { midnight: midnightIn(1), 'last moment': after(midnightIn(1)!, -1) };
        await waitUntil(wait[each.wait] ?? after(clock.time, each.wait as number));
        await campus.act(each);
      }
      // No event marks these days, so only the recorded deadlines can explain them.
      await waitUntil(after(clock.time, 16 * DAY));
      const expected = [...said, await periodUntil(clock.time)];
      expect((await trends(live)).items).toEqual(expected);
      expect((await trends(await campus.project())).items).toEqual(expected);
      for (const { accounts, resets } of said) {
        const counts = Object.entries({ ...accounts.byState, ...resets.byKind });
        for (const [name, count] of counts) if (count) seen.add(name);
      }
    } finally {
      await campus.remove();
    }
  });
  await fc.assert(property, { seed: Number(process.env.PASSLEDGER_TEST_SEED ?? 1), numRuns: 30 });
  expect([...seen].sort()).toEqual([...new Set([...COUNTED_STATES, ...RESET_KINDS])].sort());
}, 120_000);

describe('periods', () => {
  let campus: Awaited<ReturnType<typeof open>>;
  let read: (request: object) => Promise<any>;
  const reset = (time: string) => {
    campus.clock.time = time;
    return campus.act({ name: 'ada', act: 'reset', inDays: [null, null] });
  };
  const summary = async (request: object) =>
    (await read(request)).items.map(({ from, resets }: any) => [from, resets.total]);

  beforeAll(async () => {
    campus = await open('Australia/Sydney');
    const live = await campus.project();
    read = (request) => campus.trends(live, request);
    await reset('2026-03-31T12:59:59.999Z');
    await reset('2026-03-31T13:00:00.000Z');
    await reset('2026-04-05T14:00:00.000Z');
    campus.clock.time = '2026-05-02T00:00:00.000Z';
  });
  afterAll(() => campus.remove());

  it('are whole months of the zone, and the last ends now', async () => {
    expect(await summary({ step: 'month' })).toEqual([
      ['2026-02-28T13:00:00.000Z', 1],
      ['2026-03-31T13:00:00.000Z', 2],
      ['2026-04-30T14:00:00.000Z', 0],
    ]);
    expect((await read({ step: 'month', to: '2030-01-01' })).items[2].to).toBe(campus.clock.time);
    expect(await summary({ step: 'month', timeZone: 'UTC', to: '2026-03-31' })).toEqual([
      ['2026-03-01T00:00:00.000Z', 2],
    ]);
  });

  it('are weeks from Monday, which take in the dates asked for', async () => {
    expect(await summary({ step: 'week', from: '2026-04-05', to: '2026-04-06' })).toEqual([
      ['2026-03-29T13:00:00.000Z', 2],
      ['2026-04-05T14:00:00.000Z', 1],
    ]);
  });

  it.each([{ from: '2026-05-03' }, { to: '2026-03-29' }, { from: '2026-04-09', to: '2026-04-08' }])(
    'are none for %j',
    async (request) => expect(await read(request)).toEqual({ items: [], next: null }),
  );

  it('come in pages', async () => {
    const first = await read({ limit: 17, from: '0001-01-01' });
    const second = await read({ limit: 17, cursor: first.next });
    expect([...first.items, ...second.items]).toEqual((await read({})).items);
    expect(second.next).toBeNull();
    const cursor = Buffer.from('>2026-02-30').toString('base64url');
    await expect(read({ cursor })).rejects.toThrow('cursor');
  });

  it('take in an event that a slow clock dates before others in the log', async () => {
    await campus.register('bo');
    await read({});
    campus.clock.time = '2026-04-20T00:00:00.000Z';
    await campus.register('cy');
    campus.clock.time = '2026-05-02T00:00:00.000Z';
    const { items } = await read({ from: '2026-04-19', to: '2026-04-20' });
    expect(items.map(({ accounts }: any) => accounts.total)).toEqual([1, 2]);
    expect(await campus.trends(await campus.project())).toEqual(await read({}));
  });
});

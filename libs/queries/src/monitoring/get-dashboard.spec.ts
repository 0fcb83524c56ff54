import { after, DAY, HOUR, MINUTE, PASSWORD_STATES, STANDINGS } from '@passledger/domain';
import { PROJECTIONS, Tables } from '@passledger/projections';
import fc from 'fast-check';
import { listAccounts } from '../accounts/list-accounts';
import { GetDashboardHandler } from './get-dashboard';

const START = '2026-03-01T09:00:00.000Z';

/** On and around the edges of hours and weeks. */
const moment = fc
  .tuple(fc.constantFrom(-7, 0, 7, 14), fc.constantFrom(-1, 0, 1, 20 * MINUTE, HOUR, 3 * DAY))
  .map(([days, more]) => after(START, days * DAY + more));

const change = fc.record({
  name: fc.nat(11).map((index) => `u${index}`),
  suspended: fc.nat(1),
  startsAt: fc.option(moment, { freq: 2 }),
  endsAt: fc.option(moment, { freq: 2 }),
  roles: fc.subarray(['admin', 'helpdesk']),
  factors: fc.subarray(['a', 'b']),
  password: fc.oneof(
    fc.tuple(fc.constantFrom('initial', 'temporary', 'active', 'change-required'), moment),
    fc.tuple(fc.constantFrom('none', 'revoked', 'active', 'erased'), fc.constant(null)),
  ),
});

it('has the length of its list for each number, before and after the tallies are made', () =>
  fc.assert(
    fc.asyncProperty(fc.array(change), fc.array(change), moment, async (early, late, now) => {
      const tables = new Tables(':memory:');
      const apply = ({
        name,
        suspended,
        startsAt,
        endsAt,
        roles,
        factors,
        password: [state, expiresAt],
      }: any) => {
        tables.run('INSERT INTO accounts (name) VALUES (?) ON CONFLICT DO NOTHING', name);
        tables.run('INSERT INTO expiry (account) VALUES (?) ON CONFLICT DO NOTHING', name);
        tables.update('accounts', { name }, { suspended, starts_at: startsAt, ends_at: endsAt });
        tables.delete('role_holders', { account: name });
        for (const role of roles) tables.run('REPLACE INTO role_holders VALUES (?, ?)', name, role);
        tables.delete('second_factors', { account: name });
        for (const id of factors)
          tables.run(`REPLACE INTO second_factors VALUES (?, ?, 'passkey', 0)`, name, id);
        tables.update('expiry', { account: name }, { state, expires_at: expiresAt });
        if (state !== 'erased') return;
        tables.delete('accounts', { name });
        tables.delete('expiry', { account: name });
      };
      for (const { schema } of PROJECTIONS) tables.define(schema);
      early.forEach(apply);
      for (const { indexes = '' } of PROJECTIONS) tables.define(indexes + indexes);
      late.forEach(apply);

      const ledger: any = { clock: { now: () => now } };
      const projector: any = { read: async (query: any) => query(tables), lagSeconds: () => 0 };
      const list = async (filter: object) =>
        (await listAccounts({ ledger, projector }, { limit: 100, ...filter })).items;
      const length = async (filter: object) => (await list(filter)).length;
      const dashboard = await new GetDashboardHandler(ledger, projector).execute();
      expect(dashboard.accounts.total).toBe(await length({}));
      expect(dashboard.accounts.suspended).toBe(await length({ suspended: true }));
      for (const state of PASSWORD_STATES) {
        expect(dashboard.accounts.byState[state]).toBe(await length({ state, withinDates: true }));
      }
      // A row's standing comes from the domain. The filter and the counts work it out in SQL.
      const rows = await list({});
      for (const standing of STANDINGS) {
        const expected = rows.filter((row) => row.standing === standing);
        expect(await list({ standing })).toEqual(expected);
        expect(dashboard.accounts.byStanding[standing]).toBe(expected.length);
      }
      const { byState, withSecondFactor } = dashboard.accounts;
      expect(byState.ended).toBe(await length({ ended: true }));
      expect(byState['not-started']).toBe(await length({ standing: 'not-started' }));
      expect(Object.values(byState).reduce((sum, count) => sum + count)).toBe(rows.length);
      expect(withSecondFactor).toBe(await length({ secondFactor: true }));
      expect(rows.length - withSecondFactor).toBe(await length({ secondFactor: false }));
      const adoption = (some: typeof rows) => ({
        total: some.length,
        enrolled: some.filter(({ secondFactors }) => secondFactors.length > 0).length,
      });
      const open = await list({ standing: 'open' });
      const staff = tables.column('SELECT account FROM role_holders');
      expect(dashboard.secondFactors).toEqual({
        everyone: adoption(open),
        staff: adoption(open.filter(({ accountName }) => staff.includes(accountName))),
      });
      for (const { from, to, count } of dashboard.upcomingExpiries) {
        expect(count).toBe(
          await length({ expiresAfter: from, expiresBy: to, expiresBeforeEnd: true }),
        );
      }
      tables.close();
    }),
    { seed: 1, numRuns: 60 },
  ));

import { after, DAY, HOUR, MINUTE, PASSWORD_STATES } from '@passledger/domain';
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
  password: fc.oneof(
    fc.tuple(fc.constantFrom('initial', 'temporary', 'active', 'change-required'), moment),
    fc.tuple(fc.constantFrom('none', 'revoked', 'active', 'erased'), fc.constant(null)),
  ),
});

it('has the length of its list for each number, before and after the tallies are made', () =>
  fc.assert(
    fc.asyncProperty(fc.array(change), fc.array(change), moment, async (early, late, now) => {
      const tables = new Tables(':memory:');
      const apply = ({ name, suspended, password: [state, expiresAt] }: any) => {
        tables.run('INSERT INTO accounts (name) VALUES (?) ON CONFLICT DO NOTHING', name);
        tables.run('INSERT INTO expiry (account) VALUES (?) ON CONFLICT DO NOTHING', name);
        tables.update('accounts', { name }, { suspended });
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
      const length = async (filter: object) =>
        (await listAccounts({ ledger, projector }, { limit: 100, ...filter })).items.length;
      const dashboard = await new GetDashboardHandler(ledger, projector).execute();
      expect(dashboard.accounts.total).toBe(await length({}));
      expect(dashboard.accounts.suspended).toBe(await length({ suspended: true }));
      for (const state of PASSWORD_STATES) {
        expect(dashboard.accounts.byState[state]).toBe(await length({ state }));
      }
      for (const { from, to, count } of dashboard.upcomingExpiries) {
        expect(count).toBe(await length({ expiresAfter: from, expiresBy: to }));
      }
      tables.close();
    }),
    { seed: 1, numRuns: 60 },
  ));

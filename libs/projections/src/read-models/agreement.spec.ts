import {
  accounts,
  accountViewOf,
  after,
  amendPolicy,
  DAY,
  historyWindow,
  inForce,
  policies,
  PRESETS,
} from '@passledger/domain';
import { serviceContext } from '@passledger/ledger';
import fc from 'fast-check';
import { at } from '../../../domain/src/testing/spec';
import type { Tables } from '../tables';
import { newCampus } from '../testing/campus';
import { eventOf } from '../testing/event-of';
import { historyWindowOf } from './history-window';

const NAMES = ['ada', 'bo'];

const step = fc.record({
  name: fc.constantFrom(...NAMES),
  act: fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom('change', 'change', 'amend') },
    { weight: 4, arbitrary: fc.constantFrom('issue', 'reset', 'import', 'report', 'factor') },
    { weight: 4, arbitrary: fc.constantFrom('collect', 'discard', 'rehash', 'demand', 'grace') },
    { weight: 1, arbitrary: fc.constantFrom('erase', 'issue', 'import') },
  ),
  daysLater: fc.constantFrom(0, 1, 20, 100),
  flag: fc.boolean(),
  reason: fc.constantFrom('voluntary', 'expired', 'recovered'),
  maxAgeDays: fc.constantFrom(30, 90, 365, null),
  historySize: fc.integer({ min: 1, max: 5 }),
  reachesInDays: fc.constantFrom(null, 0, 0, 10, 50),
  /** Whether the live projections catch up now, or later with a larger batch. */
  read: fc.boolean(),
});

/** What the three projections should say of an account, from its stream and the policy's alone. */
async function folded(ledger: any, name: string) {
  const versions = await ledger.policies.history();
  const setAt = new Map<string, string | null>();
  const resets = [];
  for await (const { event } of ledger.replay(accounts, name)) {
    const { type, data, occurredAt } = event;
    if (type === 'PasswordChanged') setAt.set(data.hashId, occurredAt);
    if (type === 'PasswordImported') setAt.set(data.hashId, data.setAt);
    if (type === 'PasswordRehashed') setAt.set(data.hashId, setAt.get(data.formerHashId)!);
    const kind = {
      AssistedResetPerformed: 'assisted',
      SecondFactorReset: 'second-factor',
      PasswordChanged: { recovered: 'self-service', expired: 'expired' }[data.reason],
    }[type];
    if (kind) resets.push({ id: event.id, occurredAt, kind });
  }
  const { state, now } = await ledger.load(accounts, name);
  if (state.status === 'erased') return { expiry: [], window: [], resets };
  const { password } = accountViewOf(state, versions, now);
  const { historyCount, historySetAt, expiresAt } = password;
  const window = historyWindow(state, inForce(versions).policy.historySize);
  expect(historyCount).toBe(window.length);
  expect(historySetAt).toEqual(window.map((id) => setAt.get(id) ?? null));
  return {
    expiry: [
      {
        state: password.state,
        setAt: password.setAt,
        expiresAt,
        awaitingCollection: Number(password.awaitingCollection),
      },
    ],
    window: window.map((id) => ({ setAt: setAt.get(id) ?? null })),
    resets,
  };
}

const projected = (tables: Tables, name: string, now: string) => ({
  expiry: tables.all(
    `SELECT iif(expires_at <= @now, 'expired', state) AS state, set_at AS setAt, expires_at AS expiresAt,
            copy_waiting AND expires_at > @now AS awaitingCollection
     FROM expiry WHERE account = @name`,
    { name, now },
  ),
  window: historyWindowOf(tables, name),
  resets: tables.all(
    'SELECT event_id AS id, occurred_at AS occurredAt, kind FROM resets WHERE account = ? ORDER BY position',
    name,
  ),
});

const everyRow = (tables: Tables) =>
  tables
    .column(`SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name`)
    .map((table) => [table, tables.all(`SELECT * FROM ${table}`)]);

it(
  'agrees with a fold of the streams, and with a rebuild, after any history',
  () =>
    fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 40, size: 'max' }), async (steps) => {
        let now = at(0);
        const campus = await newCampus({ now: () => now });
        const { ledger } = campus;
        const amend = (changes: object, reachesExistingFrom: string | null) =>
          ledger.run(policies, undefined, serviceContext(), {
            decide: (versions) =>
              amendPolicy(
                versions,
                { policy: { ...PRESETS.anu, ...changes }, reachesExistingFrom },
                now,
              ),
          });
        try {
          await amend({}, null);
          const live = await campus.project();
          const expectAgreement = async () => {
            for (const name of NAMES) {
              const found = await live.read((tables) => projected(tables, name, now));
              expect(found).toEqual(await folded(ledger, name));
            }
          };
          for (const name of NAMES) await campus.register(name);
          for (const each of steps) {
            const { name, act, maxAgeDays, historySize, reachesInDays } = each;
            now = after(now, each.daysLater * DAY);
            const { state } = await ledger.load(accounts, name);
            if (act === 'amend') {
              const from = reachesInDays === null ? null : after(now, reachesInDays * DAY);
              await amend({ maxAgeDays, historySize }, from);
            } else if (state.status === 'open') {
              const event = eventOf(each, state, inForce(await ledger.policies.history()), now);
              if (event) await campus.append(name, event[0], event[1]);
            }
            if (each.read) await expectAgreement();
          }
          await expectAgreement();
          const rebuilt = await campus.project();
          expect(await rebuilt.readComplete(everyRow)).toEqual(await live.readComplete(everyRow));
        } finally {
          await campus.remove();
        }
      }),
      { seed: 1, numRuns: 40 },
    ),
  120_000,
);

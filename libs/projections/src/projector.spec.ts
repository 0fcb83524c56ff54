import { statSync } from 'node:fs';
import { after, amendPolicy, DAY, FIRST_POLICY, policies } from '@passledger/domain';
import { serviceContext } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import type { Projector } from './projector';
import { newCampus } from './testing/campus';

/** More than one page of the log. */
const ACCOUNTS = 1100;

let campus: Awaited<ReturnType<typeof newCampus>>;
beforeAll(async () => {
  campus = await newCampus();
  await Promise.all(Array.from({ length: ACCOUNTS }, (_, n) => campus.register(`u${n}`)));
});
afterEach(() => jest.restoreAllMocks());
afterAll(() => campus.remove());

const accountsIn = (projector: Projector) =>
  projector.read((tables) => tables.count('SELECT count(*) FROM accounts'));

function afterFirstPage(act: () => void) {
  const { rawLog: log } = campus.ledger;
  const readAll = log.readAll.bind(log);
  const reading = jest.spyOn(log, 'readAll').mockImplementation(async (after, limit) => {
    if (after !== undefined) {
      reading.mockRestore();
      act();
    }
    return readAll(after, limit);
  });
}

describe('a rebuild', () => {
  it('misses no event when the store fails in the middle of it', async () => {
    const projector = await campus.project();
    afterFirstPage(() => {
      throw new StoreUnavailableError('Away.');
    });
    await expect(accountsIn(projector)).rejects.toThrow('Away.');
    expect(await accountsIn(projector)).toBe(ACCOUNTS);
  });

  it('is done again after a stop in the middle of it', async () => {
    const projector = await campus.project('stopped.db');
    afterFirstPage(() => projector.close());
    await expect(accountsIn(projector)).rejects.toThrow('not open');
    expect(await accountsIn(await campus.project('stopped.db'))).toBe(ACCOUNTS);
  });

  it('leaves no second copy in the journal', async () => {
    await accountsIn(await campus.project('whole.db'));
    expect(statSync(campus.file('whole.db-wal')).size).toBe(0);
  });
});

it('applies an amendment in steps, which a stop does not lose and an early query does not wait for', async () => {
  const { ledger } = campus;
  const setAt = after(ledger.clock.now(), -100 * DAY);
  const terms = { setAt, expiresAt: after(setAt, 180 * DAY), policyVersion: 1 };
  const adopt = (maxAgeDays: number) =>
    ledger.run(policies, undefined, serviceContext(), {
      decide: (history, now) =>
        amendPolicy(
          history,
          { policy: { ...FIRST_POLICY, maxAgeDays }, reachesExistingFrom: now },
          now,
        ),
    });
  await adopt(180);
  for (let n = 0; n < 250; n++)
    await campus.append(`u${n}`, 'PasswordImported', {
      hashId: 'hash',
      earlierHashIds: [],
      ...terms,
    });
  const projector = await campus.project('amended.db');
  await projector.catchUp();

  await adopt(120);
  const moved = (tables) =>
    tables.count('SELECT count(*) FROM expiry WHERE expires_at = ?', after(setAt, 120 * DAY));
  const whole = projector.read(moved);
  const early = await projector.readComplete(moved, { early: true });
  projector.close();
  await expect(whole).rejects.toThrow('not open');
  expect(early).toBeGreaterThan(0);
  expect(early).toBeLessThan(250);
  expect(await (await campus.project('amended.db')).read(moved)).toBe(250);
});

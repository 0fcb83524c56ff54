import { after, MINUTE, type Actor } from '@passledger/domain';
import { findingsOf } from '../testing/findings';
import { fail, lawful, lock } from '../testing/steps';
import type { TestLog } from '../testing/test-log';

// These logs are those of release 1.1.0, which let staff lift any lock.
const ID = 'lifts-give-no-guesses';
const ANSWERS = { secret: 'security-answers', source: 'client:desk' };

let log: TestLog;
let desk: Actor;
beforeEach(() => {
  log = lawful().upgrade();
  desk = log.client('desk', 'helpdesk');
});

function guessUntilLocked() {
  fail(log, 10, ANSWERS, desk);
  const data = { ...ANSWERS, until: after(log.now, 15 * MINUTE), tellsOwner: true };
  log.mail(log.account('ada', 'LockImposed', data, desk), 'lock-notice');
}
const lift = (by = desk) => log.account('ada', 'LockLifted', {}, by);

async function expectNoted(...events) {
  const report = await log.check();
  expect(findingsOf(report, 'breaches')).toEqual([]);
  expect(findingsOf(report, 'notes')).toEqual(events.map((event) => [ID, log.lineOf(event)]));
  return report.clauses.find(({ clause }) => clause === 'takeover')!.status;
}

it('puts in doubt a lift by the one whose answers brought the lock', async () => {
  guessUntilLocked();
  expect(await expectNoted(lift())).toBe('in-doubt');
});

it('puts in doubt resets that keep a count of wrong answers below the lock', async () => {
  const round = () => (fail(log, 9, ANSWERS, desk), log.reset('ada', {}, desk));
  round();
  expect(await expectNoted(round())).toBe('in-doubt');
});

it('notes a second lift of a lock on the password within a day', async () => {
  const round = (more = {}) => {
    fail(log, 10, { source: 'anyone' });
    lock(log, { secret: 'password', source: 'anyone', ...more });
    return lift();
  };
  round({ tellsOwner: true });
  log.wait(MINUTE);
  await expectNoted(round());
});

it.each([
  ["a colleague's lift", () => lift(log.client('colleague', 'helpdesk'))],
  ['a reset on other proof', () => log.reset('ada', {}, desk)],
])('notes nothing of %s after one lock', async (_, act) => {
  guessUntilLocked();
  act();
  await expectNoted();
});

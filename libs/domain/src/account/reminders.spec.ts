import { DAY, remindOfExpiry } from '..';
import {
  ANU_HISTORY,
  at,
  changed,
  compromised,
  endingAt,
  givenAccount,
  ISSUED,
  ONBOARDED,
  SUSPENSION,
} from '../testing/spec';

const remind =
  (offset, ...systems) =>
  (account) =>
    remindOfExpiry(account, systems, ANU_HISTORY, at(offset));
const due = (days) =>
  ({
    type: 'ExpiryReminderDue',
    data: { days, expiresAt: at(180 * DAY), policyVersion: 1 },
  }) as const;

describe('reminders (clause 25)', () => {
  it.each([
    [14, []],
    [7, [due(14)]],
    [1, [due(14), due(7)]],
  ])('fall due %i days before expiry, once', (days, earlier) => {
    const offset = (180 - days) * DAY;
    givenAccount(...ONBOARDED, ...earlier)
      .when(remind(offset - 1))
      .records();
    givenAccount(...ONBOARDED, ...earlier)
      .when(remind(offset))
      .records(due(days));
    givenAccount(...ONBOARDED, ...earlier, due(days))
      .when(remind(offset))
      .records();
  });

  it('after downtime are only the latest', () =>
    givenAccount(...ONBOARDED)
      .when(remind(175 * DAY))
      .records(due(7)));

  it('are not sent for an expired or an issued password', () => {
    givenAccount(...ONBOARDED)
      .when(remind(180 * DAY))
      .records();
    givenAccount(ISSUED)
      .when(remind(13 * DAY))
      .records();
  });

  it.each([SUSPENSION, endingAt(DAY), compromised(false), compromised(true)])(
    'are not sent after $type',
    (event) =>
      givenAccount(...ONBOARDED, event)
        .when(remind(175 * DAY))
        .records(),
  );

  it("go by a system's shorter life, and then by the next deadline", () => {
    const systems = [90, 30].map((maxAgeDays) => ({
      name: `s${maxAgeDays}`,
      requirements: { maxAgeDays },
    }));
    const dueFor = (life) => ({
      ...due(14),
      data: { ...due(14).data, expiresAt: at(life * DAY), system: `s${life}` },
    });
    givenAccount(...ONBOARDED)
      .when(remind(16 * DAY - 1, ...systems))
      .records();
    givenAccount(...ONBOARDED)
      .when(remind(16 * DAY, ...systems))
      .records(dueFor(30));
    givenAccount(...ONBOARDED, dueFor(30))
      .when(remind(76 * DAY, ...systems))
      .records(dueFor(90));
    givenAccount(...ONBOARDED, dueFor(90))
      .when(remind(166 * DAY, ...systems))
      .records(due(14));
  });

  it('start again with a new password', () => {
    givenAccount(...ONBOARDED, due(1), changed('second'))
      .when(remind(166 * DAY))
      .records(due(14));
  });
});

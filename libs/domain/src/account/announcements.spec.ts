import { announceDeadlines, DAY } from '..';
import {
  ANU_HISTORY,
  at,
  changed,
  endingAt,
  givenAccount,
  ISSUED,
  ONBOARDED,
  policyHistory,
  RESET,
  SUSPENSION,
} from '../testing/spec';

const announce =
  (day, { since = 0, history = ANU_HISTORY } = {}) =>
  (account) =>
    announceDeadlines(account, history, { since: at(since * DAY), now: at(day * DAY) });
const on = (day, event) => ({ ...event, at: day * DAY });
const expired = (day, more = {}) =>
  ({
    type: 'PasswordExpired',
    data: { kind: 'chosen', expiresAt: at(day * DAY), tellsOwner: true, policyVersion: 1, ...more },
  }) as const;
const startingOn = (day, endsAt = null) =>
  ({ type: 'AccountDatesSet', data: { startsAt: at(day * DAY), endsAt } }) as const;
const started = (day) => ({ type: 'AccountStarted', data: { startsAt: at(day * DAY) } }) as const;
const ended = (day) => ({ type: 'AccountEnded', data: { endsAt: at(day * DAY) } }) as const;
const reminded = (day) =>
  ({ type: 'EndReminderDue', data: { endsAt: at(day * DAY), policyVersion: 1 } }) as const;

describe("a password's expiry", () => {
  it.each([
    ['chosen', ONBOARDED, 180],
    ['initial', [ISSUED], 14],
    ['temporary', [...ONBOARDED, RESET], 1],
  ])('is announced once, from its very instant: %s', (kind, past, day) => {
    const event = expired(day, { kind });
    givenAccount(...past)
      .when(announce(day - 0.001))
      .records();
    givenAccount(...past)
      .when(announce(day))
      .records(event);
    givenAccount(...past, event)
      .when(announce(day + 1))
      .records();
  });

  it('is announced again for the next password, and not for one that was replaced', () => {
    const next = on(181, changed('second', 181 * DAY));
    givenAccount(...ONBOARDED, next)
      .when(announce(182))
      .records();
    givenAccount(...ONBOARDED, expired(180), next)
      .when(announce(361))
      .records(expired(361));
  });

  it('follows an amendment', () => {
    const history = policyHistory({ at: 100 * DAY, from: 100 * DAY, changes: { maxAgeDays: 90 } });
    const event = expired(100, { policyVersion: 2 });
    givenAccount(...ONBOARDED)
      .when(announce(100, { history }))
      .records(event);
    givenAccount(...ONBOARDED, event)
      .when(announce(180, { history }))
      .records();
  });

  it('is not announced if it came before the upgrade, or before the import', () => {
    givenAccount(...ONBOARDED)
      .when(announce(200, { since: 181 }))
      .records();
    const data = {
      hashId: 'h',
      earlierHashIds: [],
      setAt: null,
      expiresAt: at(DAY),
      policyVersion: 1,
    };
    givenAccount(on(2, { type: 'PasswordImported', data }))
      .when(announce(3))
      .records();
    givenAccount({ type: 'PasswordImported', data }).when(announce(3)).records(expired(1));
  });

  it('is not mailed to an owner who is shut out', () => {
    givenAccount(...ONBOARDED, SUSPENSION)
      .when(announce(180))
      .records(expired(180, { tellsOwner: false }));
  });
});

describe("an account's dates", () => {
  it('are announced in the order of their passing, after downtime too', () => {
    givenAccount(ISSUED, startingOn(5, at(20 * DAY)))
      .when(announce(30))
      .records(started(5), expired(14, { kind: 'initial', tellsOwner: false }), ended(20));
  });

  it('are announced once, although the other date changes', () => {
    givenAccount(startingOn(5), started(5), on(6, startingOn(5, at(90 * DAY))))
      .when(announce(7))
      .records();
    givenAccount(endingAt(DAY), ended(1), on(2, startingOn(0, at(DAY))))
      .when(announce(3))
      .records();
  });

  it('are new deadlines once they are moved', () => {
    const moved = [endingAt(DAY), ended(1), on(2, endingAt(60 * DAY))];
    givenAccount(...moved)
      .when(announce(3))
      .records();
    givenAccount(...moved)
      .when(announce(60))
      .records(ended(60));
    givenAccount(...moved, on(3, endingAt(DAY)))
      .when(announce(3))
      .records(ended(1));
  });

  it('count from when they were set, if they were past by then', () => {
    givenAccount(on(10, endingAt(DAY)))
      .when(announce(10, { since: 5 }))
      .records(ended(1));
    givenAccount(endingAt(DAY))
      .when(announce(10, { since: 5 }))
      .records();
  });

  it('start only an account that was waiting', () => {
    givenAccount(on(10, startingOn(1)))
      .when(announce(10))
      .records();
    givenAccount(startingOn(20), on(10, startingOn(1)))
      .when(announce(10))
      .records(started(1));
    givenAccount(startingOn(2), on(10, startingOn(1)))
      .when(announce(10, { since: 5 }))
      .records();
  });

  it('bring one reminder of each end, unless the owner is shut out', () => {
    const ending = endingAt(30 * DAY);
    givenAccount(ending).when(announce(15.999)).records();
    givenAccount(ending).when(announce(16)).records(reminded(30));
    givenAccount(ending, reminded(30)).when(announce(29)).records();
    givenAccount(ending, reminded(30), endingAt(31 * DAY))
      .when(announce(29))
      .records(reminded(31));
    givenAccount(ending, SUSPENSION).when(announce(16)).records();
  });
});

import {
  DAY,
  judgeAccountAttempt,
  MINUTE,
  openPortal,
  rehashPassword,
  standingOf,
  verdictOf,
} from '..';
import {
  ANU,
  ANU_HISTORY,
  at,
  compromised,
  givenAccount,
  ISSUED,
  ONBOARDED,
  RESET,
  SUSPENSION,
} from '../testing/spec';

describe('guessing', () => {
  const FAILED = { type: 'AttemptFailed', data: { secret: 'password', policyVersion: 1 } } as const;
  const LOCK = { type: 'LockImposed', data: { until: at(15 * MINUTE), policyVersion: 1 } } as const;
  const CLEARED = { type: 'FailuresCleared', data: {} } as const;
  const failures = (count) => [...ONBOARDED, ...Array(count).fill(FAILED)];
  const attempt =
    (right, offset = 0, more = {}) =>
    (account) =>
      judgeAccountAttempt(
        account,
        { secret: 'password', secretId: 'first', right, mustRecord: false, ...more },
        ANU,
        at(offset),
      );

  it('locks at the tenth failure in a row', () => {
    givenAccount(...failures(8))
      .when(attempt(false))
      .refuses('invalid-credentials', {}, FAILED);
    givenAccount(...failures(9))
      .when(attempt(false))
      .refuses('invalid-credentials', {}, FAILED, LOCK);
  });

  it('judges nothing for 15 minutes, and then counts afresh', () => {
    const locked = givenAccount(...failures(10), LOCK);
    locked.when(attempt(true, 15 * MINUTE - 1)).refuses('locked');
    locked.when(attempt(false, 15 * MINUTE - 1)).refuses('locked');
    locked.when(attempt(true, 15 * MINUTE)).records();
    locked.when(attempt(false, 15 * MINUTE)).refuses('invalid-credentials', {}, FAILED);
  });

  it('counts wrong answers with wrong passwords', () => {
    givenAccount(...failures(9))
      .when(attempt(false, 0, { secret: 'security-answers', secretId: 'questions' }))
      .refuses(
        'invalid-credentials',
        {},
        { ...FAILED, data: { ...FAILED.data, secret: 'security-answers' } },
        LOCK,
      );
  });

  it('records a success only when there is something to clear', () => {
    givenAccount(...failures(0))
      .when(attempt(true))
      .records();
    givenAccount(...failures(9))
      .when(attempt(true))
      .records(CLEARED);
    givenAccount(...failures(0))
      .when(attempt(true, 0, { mustRecord: true }))
      .records(CLEARED);
  });

  it('does not take a password that was replaced while it was being hashed', () => {
    givenAccount(...ONBOARDED, RESET)
      .when(attempt(true))
      .refuses('invalid-credentials');
  });
});

describe('the portal', () => {
  const open =
    (passwordId, offset = 0) =>
    (account) =>
      openPortal(account, passwordId, at(offset));
  const used = (kind) => ({ type: 'IssuedPasswordUsed', data: { kind } }) as const;

  it('opens to an initial password for 14 days, any number of times (clause 22)', () => {
    givenAccount(ISSUED, used('initial'))
      .when(open('issued', 14 * DAY - 1))
      .records(used('initial'));
    givenAccount(ISSUED)
      .when(open('issued', 14 * DAY))
      .refuses('invalid-credentials');
  });

  it('opens to a temporary password once, within 24 hours (clause 28)', () => {
    givenAccount(RESET)
      .when(open('temporary', DAY - 1))
      .records(used('temporary'));
    givenAccount(RESET).when(open('temporary', DAY)).refuses('invalid-credentials');
    givenAccount(RESET, used('temporary')).when(open('temporary')).refuses('invalid-credentials');
  });

  it('opens to an expired chosen password (clause 29)', () => {
    givenAccount(...ONBOARDED)
      .when(open('first', 400 * DAY))
      .records();
  });

  it('stays shut to a revoked password and a suspended account', () => {
    givenAccount(...ONBOARDED, compromised(true))
      .when(open('first'))
      .refuses('invalid-credentials');
    givenAccount(RESET, SUSPENSION).when(open('temporary')).refuses('suspended');
  });
});

describe('a right password, to a system', () => {
  const GRANT = { type: 'SystemAccessGranted', data: { system: 'hr' } } as const;
  const BAN = { type: 'AccessSuspended', data: { noteId: 'note', systems: ['hr'] } } as const;
  const hr = { name: 'hr', registered: true, fallsShort: false };

  it.each([
    ['is ok until it expires', ONBOARDED, undefined, 180 * DAY - 1, { result: 'ok' }],
    ['is expired from then on', ONBOARDED, undefined, 180 * DAY, { result: 'expired' }],
    ['must be changed if it was issued', [ISSUED], undefined, 0, { result: 'change-required' }],
    [
      'must be changed if compromised',
      [...ONBOARDED, compromised(false)],
      undefined,
      0,
      { result: 'change-required' },
    ],
    [
      'must be changed if it falls short',
      [...ONBOARDED, GRANT],
      { ...hr, fallsShort: true },
      0,
      { result: 'change-required' },
    ],
    [
      'is suspended before it is expired',
      [...ONBOARDED, SUSPENSION],
      undefined,
      180 * DAY,
      { result: 'suspended' },
    ],
    ['is suspended for a named system', [...ONBOARDED, GRANT, BAN], hr, 0, { result: 'suspended' }],
    [
      'is ok for any other',
      [...ONBOARDED, BAN],
      { ...hr, name: 'mail', registered: false },
      0,
      { result: 'ok' },
    ],
    [
      'opens no registered system without a grant',
      ONBOARDED,
      hr,
      0,
      { result: 'suspended', reason: 'no-access' },
    ],
  ])('%s', (_, past, system, offset, verdict) => {
    expect(verdictOf(givenAccount(...past).state as any, system, ANU_HISTORY, at(offset))).toEqual(
      verdict,
    );
  });
});

describe('rehashing (clause 25)', () => {
  const data = { hashId: 'stronger', formerHashId: 'first' };
  const REHASHED = { type: 'PasswordRehashed', data, at: 9 * DAY } as const;

  it('happens once, and moves no date', () => {
    const [before, since] = [givenAccount(...ONBOARDED), givenAccount(...ONBOARDED, REHASHED)];
    before.when((a) => rehashPassword(a, data)).records({ type: 'PasswordRehashed', data });
    since.when((a) => rehashPassword(a, data)).records();
    const standing = ({ state }) => standingOf(state, ANU_HISTORY, at(10 * DAY));
    expect(standing(since)).toEqual(standing(before));
    expect(since.state).toMatchObject({ history: ['stronger'] });
  });
});

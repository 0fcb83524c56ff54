import {
  accountViewOf,
  activeRoles,
  DAY,
  graceImportedPassword,
  openPortal,
  rehashPassword,
  sessionHolds,
  verdictOf,
} from '..';
import {
  ANU,
  ANU_HISTORY,
  at,
  compromised,
  changed,
  endingAt,
  ENROLLED,
  givenAccount,
  policyHistory,
  STAFF,
  ISSUED,
  ONBOARDED,
  RESET,
  SUSPENSION,
} from '../testing/spec';

describe('the portal', () => {
  const open =
    (passwordId, offset = 0, factorProven = false) =>
    (account) =>
      openPortal(account, { passwordId, factorProven }, at(offset));
  const used = (kind) => ({ type: 'IssuedPasswordUsed', data: { kind } }) as const;

  it('opens to an initial password for 14 days, any number of times (clause 22)', () => {
    givenAccount(ISSUED).when(open('issued')).records(used('initial'));
    givenAccount(ISSUED, used('initial'))
      .when(open('issued', 14 * DAY - 1))
      .records();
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
    givenAccount(RESET, endingAt(0)).when(open('temporary')).refuses('suspended');
  });

  it.each([
    ['a chosen', ENROLLED, 'first', 0, []],
    ['an expired', ENROLLED, 'first', 400 * DAY, []],
    ['a temporary', [...ENROLLED, RESET], 'temporary', 0, [used('temporary')]],
    ['a recovered', [...ENROLLED, changed('next', 0, { reason: 'recovered' })], 'next', 0, []],
  ])('needs an enrolled factor with %s password', (_, past, id, offset, events) => {
    givenAccount(...past)
      .when(open(id, offset))
      .refuses('second-factor-required');
    givenAccount(...past)
      .when(open(id, offset, true))
      .records(...events);
  });

  it('records the sign-ins of staff', () =>
    givenAccount(...ENROLLED, STAFF)
      .when(open('first', 0, true))
      .records({ type: 'StaffSignedIn', data: { secondFactor: true } }));

  it('ends a session with the account, and does not reopen it with the account', () => {
    const { state }: any = givenAccount(...ONBOARDED, endingAt(DAY));
    const holds = (account, offset) => sessionHolds(account, state.sessionEpoch, at(offset));
    const movedAt = (offset) =>
      givenAccount(...ONBOARDED, endingAt(DAY), { ...endingAt(9 * DAY), at: offset }).state;
    expect([holds(state, DAY - 1), holds(state, DAY)]).toEqual([true, false]);
    expect([holds(movedAt(DAY - 1), DAY), holds(movedAt(DAY), DAY)]).toEqual([true, false]);
  });
});

const STARTING = { type: 'AccountDatesSet', data: { startsAt: at(DAY), endsAt: null } } as const;

describe('staff roles', () => {
  const strict = policyHistory({ changes: { staffSecondFactor: true } });

  it.each([
    ['are active without a factor by default', ONBOARDED, false, ANU_HISTORY, ['helpdesk']],
    ['wait for the start date', [...ONBOARDED, STARTING], false, ANU_HISTORY, []],
    ['wait for a factor if the policy says so', ONBOARDED, false, strict, []],
    ['are active once it is used', ENROLLED, true, strict, ['helpdesk']],
    ['end with the last factor', ONBOARDED, true, strict, []],
  ])('%s', (_, past, factorProven, history, roles) => {
    const { state }: any = givenAccount(...past, STAFF);
    expect(activeRoles(state, factorProven, history, at(0))).toEqual(roles);
  });
});

describe('an imported password that falls short', () => {
  const imported = (expiresAt) =>
    ({
      type: 'PasswordImported',
      data: { hashId: 'old', earlierHashIds: [], setAt: at(0), expiresAt, policyVersion: 1 },
    }) as const;
  const GRACED = {
    type: 'ImportedPasswordFellShort',
    data: { graceEndsAt: at(30 * DAY), policyVersion: 1 },
  } as const;
  const grace = (id) => (account) => graceImportedPassword(account, id, ANU, at(0));

  it('is given 30 days, once', () => {
    givenAccount(imported(null)).when(grace('old')).records(GRACED);
    givenAccount(imported(null), GRACED).when(grace('old')).records();
    givenAccount(imported(null), changed('next')).when(grace('next')).records();
  });

  it.each([
    [180, 30],
    [10, 10],
  ])('and had %i days left, has %i', (before, days) => {
    const { state }: any = givenAccount(imported(at(before * DAY)), GRACED);
    expect(accountViewOf(state, ANU_HISTORY, at(0)).password.expiresAt).toBe(at(days * DAY));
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
      'is suspended before the start',
      [...ONBOARDED, STARTING],
      undefined,
      DAY - 1,
      { result: 'suspended', reason: 'not-started' },
    ],
    ['is ok from the start', [...ONBOARDED, STARTING], undefined, DAY, { result: 'ok' }],
    [
      'is suspended from the end',
      [...ONBOARDED, endingAt(DAY)],
      undefined,
      DAY,
      { result: 'suspended', reason: 'ended' },
    ],
    [
      'is not enough where a code is asked',
      [...ONBOARDED, GRANT],
      { ...hr, lacksCode: true },
      0,
      { result: 'second-factor-required' },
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
    const accountView = ({ state }) => accountViewOf(state, ANU_HISTORY, at(10 * DAY));
    expect(accountView(since)).toEqual(accountView(before));
    expect(since.state).toMatchObject({ history: ['stronger'] });
  });
});

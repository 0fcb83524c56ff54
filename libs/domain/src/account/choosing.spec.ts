import { accounts, accountViewOf, choosePassword, DAY, HOUR } from '..';
import {
  ACKNOWLEDGED,
  ANU_HISTORY,
  at,
  changed,
  by,
  compromised,
  DESK,
  endingAt,
  OWNER,
  givenAccount,
  ISSUED,
  ONBOARDED,
  policyHistory,
  QUESTIONS_SET,
  RESET,
  SUSPENSION,
} from '../testing/spec';

const choose =
  (offset, more = {}, history = ANU_HISTORY) =>
  (account) => {
    const authority = { by: 'session', epoch: account.sessionEpoch } as const;
    return choosePassword(
      account,
      { authority, hashId: 'next', systemMaxAgeDays: null, fallsShort: false, ...more },
      history,
      at(offset),
    );
  };
const byPassword = (passwordId) => ({ authority: { by: 'password', passwordId } });

describe('the first password (clause 23)', () => {
  it('comes after the other steps', () => {
    givenAccount(ISSUED)
      .when(choose(0))
      .refuses('steps-pending', {
        pending: ['acknowledge-policies', 'set-security-questions', 'change-password'],
      });
    givenAccount(ISSUED, QUESTIONS_SET)
      .when(choose(0))
      .refuses('steps-pending', {
        pending: ['acknowledge-policies', 'change-password'],
      });
    givenAccount(ISSUED, ACKNOWLEDGED, QUESTIONS_SET)
      .when(choose(0))
      .records(changed('next', 0, { reason: 'issued', demanded: true }));
  });

  it('needs no questions under a policy without them', () => {
    givenAccount(ISSUED, ACKNOWLEDGED)
      .when(choose(0, {}, policyHistory({ changes: { securityQuestions: 0 } })))
      .records(changed('next', 0, { reason: 'issued', demanded: true, policyVersion: 2 }));
  });

  it('needs a text that has changed to be acknowledged again', () => {
    givenAccount(...ONBOARDED, RESET)
      .when(choose(0, {}, policyHistory({ changes: { acknowledgementText: 'New.' } })))
      .refuses('steps-pending', { pending: ['acknowledge-policies', 'change-password'] });
  });

  it('is chosen only in the portal', () => {
    givenAccount(...ONBOARDED, RESET)
      .when(choose(0, byPassword('temporary')))
      .refuses('chosen-passwords-only');
  });

  it('cannot be chosen once the issued one has expired', () => {
    const reset = givenAccount(...ONBOARDED, RESET);
    reset
      .when(choose(DAY - 1))
      .records(changed('next', DAY - 1, { reason: 'issued', demanded: true }));
    reset.when(choose(DAY)).refuses('invalid-credentials');
  });
});

describe('the minimum age (clause 24)', () => {
  it('is 24 hours, and the refusal says until when', () => {
    givenAccount(...ONBOARDED)
      .when(choose(24 * HOUR - 1))
      .refuses('minimum-age', { changeAllowedAt: at(24 * HOUR) });
    givenAccount(...ONBOARDED)
      .when(choose(24 * HOUR))
      .records(changed('next', 24 * HOUR));
  });

  it('does not hold back a change that the service demands', () => {
    const demanded = changed('next', 1, { reason: 'demanded', demanded: true });
    givenAccount(...ONBOARDED, compromised(false))
      .when(choose(1))
      .records(demanded);
    givenAccount(...ONBOARDED)
      .when(choose(1, { fallsShort: true }))
      .records(demanded);
  });
});

describe('expiry (clauses 25 and 29)', () => {
  const stateAt = (offset) =>
    accountViewOf(givenAccount(...ONBOARDED).state as any, ANU_HISTORY, at(offset)).password.state;

  it('comes after 180 days', () => {
    expect([stateAt(180 * DAY - 1), stateAt(180 * DAY)]).toEqual(['active', 'expired']);
  });

  it('makes the next change a reset', () => {
    givenAccount(...ONBOARDED)
      .when(choose(180 * DAY - 1))
      .records(changed('next', 180 * DAY - 1));
    givenAccount(...ONBOARDED)
      .when(choose(180 * DAY))
      .records(changed('next', 180 * DAY, { reason: 'expired', demanded: true }));
  });
});

describe('the history (clause 27)', () => {
  it('holds five chosen passwords, and lets the vault drop the sixth', () => {
    const { state } = givenAccount(
      ...ONBOARDED,
      ...['2', '3', '4', '5', '6'].map((id) => changed(id)),
    );
    expect(accounts.secretsOf(state)).toEqual(['person', 'questions', '6', '5', '4', '3', '2']);
  });

  it('gives no place to a password that its owner reported, and keeps it all the same', () => {
    const full = [...ONBOARDED, ...['2', '3', '4', '5'].map((id) => changed(id))];
    const demanded = { reason: 'demanded', demanded: true } as const;
    const next = changed('next', 0, { ...demanded, historySize: 6, afterOwnReport: true });
    const reported = [...full, by(OWNER, compromised(false))];
    givenAccount(...reported)
      .when(choose(0))
      .records(next);
    expect(givenAccount(...reported, next).state).toMatchObject({
      history: ['next', '5', '4', '3', '2', 'first'],
    });
    givenAccount(...full, by(DESK, compromised(false)))
      .when(choose(0))
      .records(changed('next', 0, demanded));
  });

  it('cannot be flushed by resets', () => {
    expect(givenAccount(...ONBOARDED, ...Array(6).fill(RESET)).state).toMatchObject({
      history: ['first'],
    });
  });
});

describe('the right to choose', () => {
  it('ends when the password that proved it is replaced, but not when it is rehashed', () => {
    const rehashed = {
      type: 'PasswordRehashed',
      data: { hashId: 'stronger', formerHashId: 'first' },
    } as const;
    givenAccount(...ONBOARDED, rehashed)
      .when(choose(DAY, byPassword('first')))
      .records(changed('next', DAY));
    givenAccount(...ONBOARDED, changed('second'))
      .when(choose(DAY, byPassword('first')))
      .refuses('invalid-credentials');
  });

  it('ends with a lock on the password for its source, or for all', () => {
    const lock = (scope) =>
      ({ type: 'LockImposed', data: { until: at(2 * DAY), policyVersion: 1, ...scope } }) as const;
    const authority = { by: 'password', passwordId: 'first', source: 'client:wiki' };
    const during = (scope) =>
      givenAccount(...ONBOARDED, lock(scope)).when(choose(DAY, { authority }));
    during({ source: 'client:wiki' }).refuses('invalid-credentials');
    during({}).refuses('invalid-credentials');
    during({ source: 'anyone' }).records(changed('next', DAY));
    during({ secret: 'second-factor' }).records(changed('next', DAY));
  });

  it('ends with the session', () => {
    givenAccount(...ONBOARDED)
      .when(choose(DAY, { authority: { by: 'session', epoch: 0 } }))
      .refuses('invalid-credentials');
  });

  it('is suspended with the account', () =>
    givenAccount(...ONBOARDED, SUSPENSION)
      .when(choose(DAY, byPassword('first')))
      .refuses('suspended'));

  it('ends with the account', () => {
    const ending = givenAccount(...ONBOARDED, endingAt(2 * DAY));
    ending.when(choose(2 * DAY - 1, byPassword('first'))).records(changed('next', 2 * DAY - 1));
    ending.when(choose(2 * DAY, byPassword('first'))).refuses('suspended');
    ending.when(choose(2 * DAY)).refuses('invalid-credentials');
  });
});

import {
  ADMIN,
  ANU,
  at,
  by,
  codesIssued,
  DESK,
  ENROLLED,
  factorAdded,
  givenAccount,
  ONBOARDED,
  OWNER,
  REDIRECTED,
  RESET,
  STAFF,
  times,
} from '../testing/spec';
import {
  accounts,
  addSecondFactor,
  DAY,
  removeSecondFactor,
  renewRecoveryCodes,
  resetSecondFactor,
} from '..';
import { letBackInAsOperator } from './enrolment';

const asOwner =
  (decide, command, offset = 0) =>
  (account) =>
    decide(
      account,
      { sessionEpoch: account.sessionEpoch, factorProven: true, ...command },
      at(offset),
    );
const add = (kind, more = {}, offset = 0) =>
  asOwner(addSecondFactor, { factorId: 'new', kind, codesId: 'fresh', ...more }, offset);
const remove = (factorId, more = {}) => asOwner(removeSecondFactor, { factorId, ...more });
const renew = (more = {}) => asOwner(renewRecoveryCodes, { codesId: 'fresh', ...more });
const REMOVED = {
  type: 'SecondFactorRemoved',
  data: { ...factorAdded('app').data, cause: 'owner' },
} as const;

/** The vault entries that an account keeps for its factors. */
const keptAfter = (...past) => {
  const others = accounts.secretsOf(givenAccount(...ONBOARDED).state);
  return accounts
    .secretsOf(givenAccount(...ENROLLED, ...past).state)
    .filter((id) => !others.includes(id));
};

describe('adding a second factor', () => {
  it.each(['authenticator', 'passkey'] as const)('brings recovery codes with a first %s', (kind) =>
    givenAccount(...ONBOARDED)
      .when(add(kind, { factorProven: false }))
      .records(factorAdded('new', kind), codesIssued('fresh')),
  );

  it('replaces an authenticator, and adds to the passkeys', () => {
    givenAccount(...ENROLLED)
      .when(add('authenticator'))
      .records(factorAdded('new'), codesIssued('fresh'));
    givenAccount(...ENROLLED)
      .when(add('passkey'))
      .records(factorAdded('new', 'passkey'));
    expect(
      keptAfter(factorAdded('k1', 'passkey'), factorAdded('new'), factorAdded('k2', 'passkey')),
    ).toEqual(['codes', 'k1', 'new', 'k2']);
  });

  it('stops at ten passkeys', () => {
    const holding = (count) =>
      givenAccount(...ENROLLED, ...times(count, factorAdded('key', 'passkey')));
    holding(9).when(add('passkey')).records(factorAdded('new', 'passkey'));
    holding(10).when(add('passkey')).refuses('invalid-request');
  });

  it('stops at twenty in a day', () => {
    const busy = givenAccount(...ONBOARDED, ...times(20, factorAdded('app')));
    busy.when(add('passkey')).refuses('rate-limited', { retryAfterSeconds: 86_400 });
    busy.when(add('passkey', {}, DAY)).records(factorAdded('new', 'passkey'));
  });
});

it.each([
  ['adding', (more) => add('passkey', more)],
  ['removing', (more) => remove('app', more)],
  ['renewing codes', renew],
])('%s needs a live session and a present factor', (_, act) => {
  givenAccount(...ENROLLED)
    .when(act({ factorProven: false }))
    .refuses('second-factor-required');
  givenAccount(...ENROLLED)
    .when(act({ sessionEpoch: 0 }))
    .refuses('invalid-credentials');
});

it('removes a factor that the account has, and the recovery codes with the last', () => {
  givenAccount(...ENROLLED)
    .when(remove('app'))
    .records(REMOVED);
  givenAccount(...ENROLLED)
    .when(remove('codes'))
    .refuses('not-found');
  expect(keptAfter(REMOVED)).toEqual([]);
  expect(keptAfter(factorAdded('key', 'passkey'), REMOVED)).toEqual(['codes', 'key']);
});

it('renews the recovery codes of an enrolled account, twenty times a day', () => {
  givenAccount(...ENROLLED)
    .when(renew())
    .records(codesIssued('fresh', true));
  givenAccount(...ONBOARDED)
    .when(renew())
    .refuses('not-found');
  givenAccount(...ENROLLED, ...times(19, codesIssued('more', true)))
    .when(renew())
    .refuses('rate-limited', { retryAfterSeconds: 86_400 });
  expect(keptAfter(codesIssued('fresh', true))).toEqual(['fresh', 'app']);
});

describe('a lost second factor', () => {
  const { proof } = RESET.data;
  const CLEARED = {
    type: 'SecondFactorReset',
    data: { proof, onBehalfOf: null, contactId: 'contact' },
  } as const;
  const reset =
    (more = {}) =>
    (account) =>
      resetSecondFactor(account, { actor: DESK, proof, onBehalfOf: null, ...more }, ANU, at(0));

  it("is removed on clause 15's proof", () => {
    givenAccount(...ENROLLED)
      .when(reset())
      .records(CLEARED);
    givenAccount(...ENROLLED)
      .when(reset({ proof: { type: 'supervisor', supervisor: 'u2' } }))
      .refuses('proof-rejected');
    givenAccount(...ONBOARDED)
      .when(reset())
      .refuses('not-found');
    expect(keptAfter(CLEARED)).toEqual([]);
  });

  it('is removed by no one who may not reset the password', () => {
    givenAccount(...ENROLLED, by(DESK, REDIRECTED))
      .when(reset())
      .refuses('forbidden');
    givenAccount(...ENROLLED)
      .when(reset({ actor: { ...OWNER, roles: ['admin'] } }))
      .refuses('forbidden');
    givenAccount(...ENROLLED, STAFF)
      .when(reset())
      .refuses('forbidden');
    givenAccount(...ENROLLED, STAFF)
      .when(reset({ actor: ADMIN }))
      .records(CLEARED);
  });

  describe('in the hands of the operator', () => {
    const letBackIn = (account) => letBackInAsOperator(account, at(0));
    const lockOn = (secret) =>
      ({ type: 'LockImposed', data: { secret, until: at(DAY), policyVersion: 1 } }) as const;
    const WITHOUT_PROOF = { ...CLEARED, data: { ...CLEARED.data, proof: null } };
    const LIFTED = { type: 'LockLifted', data: {} } as const;

    it('is removed without proof, and a lock on codes with it', () => {
      givenAccount(...ENROLLED, STAFF, lockOn('second-factor'))
        .when(letBackIn)
        .records(WITHOUT_PROOF);
      givenAccount(...ONBOARDED)
        .when(letBackIn)
        .refuses('not-found');
    });

    it('takes other locks along, which are lifted even where there is no factor', () => {
      givenAccount(...ENROLLED, lockOn('second-factor'), lockOn('password'))
        .when(letBackIn)
        .records(WITHOUT_PROOF, LIFTED);
      givenAccount(...ONBOARDED, lockOn('password'))
        .when(letBackIn)
        .records(LIFTED);
    });
  });
});

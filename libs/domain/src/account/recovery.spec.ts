import { choosePassword, DAY, HOUR, inForce, requestRecovery } from '..';
import {
  ANU,
  ANU_HISTORY,
  at,
  changed,
  client,
  compromised,
  givenAccount,
  ISSUED,
  ONBOARDED,
  policyHistory,
  REDIRECTED,
  STAFF,
  SUSPENSION,
} from '../testing/spec';

const request =
  (offset, policy = ANU) =>
  (account) =>
    requestRecovery(account, 'link', policy, at(offset));
const requested = (offset, policyVersion = 1) =>
  ({
    type: 'RecoveryRequested',
    data: { linkId: 'link', expiresAt: at(offset + HOUR), policyVersion },
  }) as const;

describe('asking for a recovery link (clause 15c)', () => {
  it('gives one for an hour', () =>
    givenAccount(...ONBOARDED)
      .when(request(0))
      .records(requested(0)));

  it('gives three in any 24 hours', () => {
    const asked = givenAccount(...ONBOARDED, ...[0, 1, 2].map((n) => ({ ...requested(n), at: n })));
    asked.when(request(DAY - 1)).records();
    asked.when(request(DAY)).records(requested(DAY));
  });

  it.each([
    ['that has not chosen a password', [ISSUED]],
    ['with no questions', [changed('first')]],
    ['that is revoked', [...ONBOARDED, compromised(true)]],
    ['that is suspended', [...ONBOARDED, SUSPENSION]],
    ['that is privileged', [...ONBOARDED, STAFF]],
  ])('silently gives none to an account %s', (_, past) =>
    givenAccount(...past)
      .when(request(0))
      .records(),
  );

  it('without questions, gives none to an address that a provisioner has just recorded', () => {
    const policy = inForce(policyHistory({ changes: { securityQuestions: 0 } }));
    const redirected = { ...REDIRECTED, actor: client('hr', 'provisioner') };
    givenAccount(changed('first')).when(request(0, policy)).records(requested(0, 2));
    givenAccount(changed('first'), redirected, changed('second'))
      .when(request(0, policy))
      .records();
    givenAccount(changed('first'), redirected, changed('second', 0, { reason: 'issued' }))
      .when(request(0, policy))
      .records(requested(0, 2));
  });
});

describe('using a recovery link', () => {
  const recovery = { linkId: 'link', answered: true };
  const recover = (offset) => (account) =>
    choosePassword(
      account,
      {
        authority: { by: 'recovery', ...recovery },
        hashId: 'next',
        systemMaxAgeDays: null,
        fallsShort: false,
      },
      ANU_HISTORY,
      at(offset),
    );

  it('works until the last millisecond', () => {
    const asked = givenAccount(...ONBOARDED, requested(DAY));
    asked
      .when(recover(DAY + HOUR - 1))
      .records(changed('next', DAY + HOUR - 1, { reason: 'recovered', recovery }));
    asked.when(recover(DAY + HOUR)).refuses('link-gone');
  });

  it('respects the minimum age', () => {
    givenAccount(...ONBOARDED, requested(0))
      .when(recover(1))
      .refuses('minimum-age', { changeAllowedAt: at(DAY) });
  });

  it.each([changed('second'), REDIRECTED, compromised(false), SUSPENSION, STAFF])(
    'is ended by $type',
    (event) => {
      givenAccount(...ONBOARDED, requested(DAY), event)
        .when(recover(DAY))
        .refuses('link-gone');
    },
  );
});

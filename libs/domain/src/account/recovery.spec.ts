import { choosePassword, DAY, HOUR, requestRecovery } from '..';
import {
  ANU,
  ANU_HISTORY,
  at,
  changed,
  endingAt,
  compromised,
  givenAccount,
  ISSUED,
  ONBOARDED,
  REDIRECTED,
  STAFF,
  SUSPENSION,
} from '../testing/spec';

const request = (offset) => (account) => requestRecovery(account, 'link', ANU, at(offset));
const requested = (offset) =>
  ({
    type: 'RecoveryRequested',
    data: { linkId: 'link', expiresAt: at(offset + HOUR), policyVersion: 1 },
  }) as const;

const declined = (obstacle) =>
  ({ type: 'RecoveryDeclined', data: { obstacle, contactId: 'contact' } }) as const;

describe('asking for a recovery link (clause 15c)', () => {
  it('gives one for an hour', () =>
    givenAccount(...ONBOARDED)
      .when(request(0))
      .records(requested(0)));

  it('gives three in any 24 hours', () => {
    const asked = givenAccount(...ONBOARDED, ...[0, 1, 2].map((n) => ({ ...requested(n), at: n })));
    asked.when(request(DAY - 1)).records(declined('too-many-links'));
    asked.when(request(DAY)).records(requested(DAY));
  });

  it.each([
    ['that has not chosen a password', [ISSUED], 'no-chosen-password'],
    ['with no questions', [changed('first')], 'no-questions'],
    ['that is revoked', [...ONBOARDED, compromised(true)], 'no-chosen-password'],
    ['that is suspended', [...ONBOARDED, SUSPENSION], 'suspended'],
    ['that has ended', [...ONBOARDED, endingAt(0)], 'suspended'],
    ['that is privileged', [...ONBOARDED, STAFF], 'privileged'],
  ])('gives none to an account %s, and tells only its owner why', (_, past, obstacle) =>
    givenAccount(...past)
      .when(request(0))
      .records(declined(obstacle)),
  );

  it('tells the owner why at most once a day', () => {
    const told = givenAccount(STAFF, declined('privileged'));
    told.when(request(DAY - 1)).records();
    told.when(request(DAY)).records(declined('privileged'));
  });

  it('records nothing for an erased account', () =>
    givenAccount({ type: 'AccountErased', data: {} }).when(request(0)).records());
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

import { confirmRecoveryAddress, DAY, proposeRecoveryAddress } from '..';
import {
  at,
  changed,
  compromised,
  givenAccount,
  ONBOARDED,
  OWN_ADDRESS,
  REDIRECTED,
  STAFF,
  times,
} from '../testing/spec';

const PROPOSED = {
  type: 'RecoveryAddressProposed',
  data: { linkId: 'link', expiresAt: at(DAY) },
} as const;
const { moved } = OWN_ADDRESS.data;

const propose =
  (more = {}) =>
  (account) =>
    proposeRecoveryAddress(
      account,
      { sessionEpoch: account.sessionEpoch, linkId: 'link', ...more },
      at(0),
    );
const confirm =
  (offset, more = {}) =>
  (account) =>
    confirmRecoveryAddress(
      account,
      { sessionEpoch: account.sessionEpoch, linkId: 'link', contactId: 'new', moved, ...more },
      at(offset),
    );

describe("an owner's recovery address", () => {
  it('is proposed in a live session, ten times a day', () => {
    givenAccount(...ONBOARDED, ...times(9, PROPOSED))
      .when(propose())
      .records(PROPOSED);
    givenAccount(...ONBOARDED, ...times(10, PROPOSED))
      .when(propose())
      .refuses('rate-limited', { retryAfterSeconds: 86_400 });
    givenAccount(...ONBOARDED)
      .when(propose({ sessionEpoch: 0 }))
      .refuses('invalid-credentials');
  });

  it("is an administrator's to set if the account is privileged", () =>
    givenAccount(...ONBOARDED, STAFF)
      .when(propose())
      .refuses('forbidden'));

  it('takes the newest link within a day, and a live session', () => {
    const proposed = givenAccount(...ONBOARDED, PROPOSED);
    proposed.when(confirm(DAY - 1)).records({
      type: 'ContactChanged',
      data: { linkId: 'link', contactId: 'new', moved, formerContactId: 'contact' },
    });
    proposed.when(confirm(DAY)).refuses('link-gone');
    proposed.when(confirm(0, { linkId: 'older' })).refuses('link-gone');
    proposed.when(confirm(0, { sessionEpoch: 0 })).refuses('invalid-credentials');
  });

  it.each([REDIRECTED, changed('second'), compromised(false), STAFF])(
    'has its link ended by $type',
    (event) =>
      givenAccount(...ONBOARDED, PROPOSED, event)
        .when(confirm(0))
        .refuses('link-gone'),
  );
});

import { accounts, DAY, eraseAccount, importAccount, registerAccount, updateAccount } from '..';
import {
  ADMIN,
  ANU,
  at,
  client,
  given,
  givenAccount,
  ISSUED,
  ONBOARDED,
  REGISTERED,
  STAFF,
} from '../testing/spec';

const registration: any = REGISTERED.data;
const ERASED = { type: 'AccountErased', data: {} } as const;

describe('an account name', () => {
  it('is given out once, erased or not', () => {
    const register = (account) => registerAccount(account, registration);
    given(accounts).when(register).records(REGISTERED);
    givenAccount().when(register).refuses('already-exists');
    givenAccount(ERASED).when(register).refuses('already-exists');
  });
});

describe('erasure', () => {
  it('leaves the account in need of no vault entry, and can be repeated', () => {
    givenAccount(...ONBOARDED)
      .when(eraseAccount)
      .records(ERASED);
    givenAccount(...ONBOARDED, ERASED)
      .when(eraseAccount)
      .records();
    expect(accounts.secretsOf(givenAccount(...ONBOARDED, ERASED).state)).toEqual([]);
  });
});

describe('a change of address', () => {
  const MOVED = {
    type: 'ContactChanged',
    data: { contactId: 'new', formerContactId: 'contact' },
  } as const;
  const move = (actor) => (account) => updateAccount(account, { actor, contactId: 'new' });

  it('kills a link that went to the old one', () => {
    givenAccount(ISSUED)
      .when(move(ADMIN))
      .records(MOVED, { type: 'IssuedCopyDiscarded', data: { copyId: 'copy' } });
  });

  it('on a privileged account needs an administrator', () => {
    givenAccount(STAFF)
      .when(move(client('hr', 'provisioner')))
      .refuses('forbidden');
    givenAccount(STAFF).when(move(ADMIN)).records(MOVED);
  });
});

describe('an imported password', () => {
  const bring = (setAt) => (account) =>
    importAccount(
      account,
      {
        registration,
        suspensionNoteId: null,
        password: { hashId: 'h', earlierHashIds: [...'abcde'], setAt, changeRequired: false },
      },
      ANU,
      at(0),
    );
  const imported = (setAt, expiresAt) =>
    ({
      type: 'PasswordImported',
      data: { hashId: 'h', earlierHashIds: [...'abcd'], setAt, expiresAt, policyVersion: 1 },
    }) as const;

  it('keeps its age', () =>
    given(accounts)
      .when(bring(at(-200 * DAY)))
      .records(REGISTERED, imported(at(-200 * DAY), at(-20 * DAY))));
  it('of unknown age gets the grace period', () =>
    given(accounts)
      .when(bring(null))
      .records(REGISTERED, imported(null, at(30 * DAY))));
  it('cannot come from the future', () =>
    given(accounts)
      .when(bring(at(1)))
      .refuses('invalid-request'));
});

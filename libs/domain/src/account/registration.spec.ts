import { accounts, DAY, eraseAccount, importAccount, registerAccount, updateAccount } from '..';
import {
  ADMIN,
  ANU,
  at,
  client,
  endingAt,
  given,
  HR,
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
  const contact = { contactId: 'new', moved: { link: 'gone', other: 'gone' } } as const;
  const MOVED = {
    type: 'ContactChanged',
    data: { ...contact, formerContactId: 'contact' },
  } as const;
  const move = (actor) => (account) => updateAccount(account, { actor, contact });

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

describe('start and end dates', () => {
  const date =
    (dates, actor = HR) =>
    (account) =>
      updateAccount(account, { actor, dates });

  it('come with the registration', () => {
    given(accounts)
      .when((account) => registerAccount(account, { ...registration, dates: { endsAt: at(DAY) } }))
      .records(REGISTERED, endingAt(DAY));
  });

  it('stay as they are unless named, and must be in order', () => {
    const ending = givenAccount(endingAt(DAY));
    ending.when(date({ endsAt: at(DAY) })).records();
    ending
      .when(date({ startsAt: at(DAY - 1) }))
      .records({ type: 'AccountDatesSet', data: { startsAt: at(DAY - 1), endsAt: at(DAY) } });
    ending.when(date({ startsAt: at(DAY) })).refuses('invalid-request', { field: 'endsAt' });
  });

  it('of a privileged account need an administrator', () => {
    givenAccount(STAFF)
      .when(date({ endsAt: at(0) }))
      .refuses('forbidden');
    givenAccount(STAFF)
      .when(date({ endsAt: at(0) }, ADMIN))
      .records(endingAt(0));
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

import { differencesOf, type Listing, type OpenAccount } from '..';
import { givenAccount, ONBOARDED } from '../testing/spec';

const HELD = {
  email: 'u1@example.edu',
  recoveryEmail: 'own@example.org',
  publicFacts: ['a', 'b'],
  suspendedByImport: false,
};
const OWN_ADDRESS = {
  type: 'ContactChanged',
  data: { contactId: 'own', formerContactId: 'contact', linkId: 'link' },
} as const;

const compare = ({ state }: { state: unknown }, listing: Listing) =>
  differencesOf(state as OpenAccount, HELD, listing, { privileged: false });

describe('a row compared with an account', () => {
  it('does not differ by the case of an address, the order of facts, or a hash that is gone', () => {
    const listing = {
      email: 'U1@example.edu',
      publicFacts: ['b', 'a'],
      givenName: null,
      passwordHash: 'old',
    };
    expect(compare(givenAccount(...ONBOARDED), listing)).toEqual([]);
  });

  it('may change or remove a recovery address that staff recorded', () => {
    for (const recoveryEmail of ['new@example.org', null]) {
      expect(compare(givenAccount(), { recoveryEmail })).toEqual([{ field: 'recoveryEmail' }]);
    }
  });

  it('leaves a recovery address that the owner set', () => {
    const account = givenAccount(...ONBOARDED, OWN_ADDRESS);
    expect(compare(account, { recoveryEmail: null })).toEqual([]);
    expect(compare(account, { recoveryEmail: 'new@example.org' })).toEqual([
      { field: 'recoveryEmail', kept: 'The owner set this address.' },
    ]);
  });
});

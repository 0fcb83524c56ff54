import { normalForm, type Contact, type Instant, type VaultId } from '@passledger/domain';
import type { Keyring } from '@passledger/ledger';
import type { Projector } from '../projector';
import type { Tables } from '../tables';
import {
  accountsWhere,
  hasAccessTo,
  listedIn,
  searchAccounts,
  type Criterion,
} from '../account-search';
import { entryUuidOf, keyOfAddress, keysOfClue, type Clue } from './keys';

/** More words than any real name has. Each is a condition, and SQLite allows only a thousand. */
const MAX_KEYS = 450;

export interface PeopleFilter {
  /** A person must fit all of them. An empty list matches everyone. */
  readonly clues?: readonly Clue[];
  /** This account alone. */
  readonly accountName?: string;
  /** The start of the account name. */
  readonly prefix?: string;
  /** Those who have been granted access to this system. */
  readonly system?: string;
  /** The last account name of the page before. */
  readonly after?: string;
  readonly limit: number;
}

export interface FoundPerson {
  readonly accountName: string;
  readonly entryUuid: string;
  readonly createdAt: Instant;
  /** The last change of details, addresses, dates, chosen password, suspension or access. */
  readonly modifiedAt: Instant;
  readonly personId: VaultId;
  readonly contactId: VaultId;
}

/**
 * By account name, with everything appended before the call, and without the erased. A clue is
 * loose about case, accents and which address it is: a caller that is stricter checks the details.
 */
export async function findPeople(
  { projector, keyring }: { projector: Projector; keyring: Keyring },
  { clues = [], accountName, system, ...range }: PeopleFilter,
): Promise<FoundPerson[]> {
  const criteria = fitting(keyring, ...clues);
  if (system !== undefined) criteria.push(hasAccessTo(system));
  if (accountName !== undefined)
    criteria.unshift(accountsWhere('by-name', 'name = ?', accountName));
  return searchAccounts(projector, criteria, range, (tables, name) => {
    const row = tables.one<FoundPerson>(
      `SELECT name AS accountName, entry_uuid AS entryUuid, created_at AS createdAt,
              modified_at AS modifiedAt, person_id AS personId, contact_id AS contactId
       FROM people WHERE name = ?`,
      name,
    );
    return { ...row, entryUuid: entryUuidOf(keyring, row) };
  });
}

/** The account that an address identifies, or two if staff have recorded it for several. */
export async function ownersOfAddress(
  tools: { projector: Projector; keyring: Keyring },
  typed: string,
): Promise<string[]> {
  // Some keyboards type full-width letters. The plain form is tried first, so its owner wins.
  const readings = new Set([normalForm(typed, 'NFKC').trim(), typed.trim()]);
  const found = await Promise.all([...readings].map((address) => holdersOf(tools, address)));
  return found.find(({ length }) => length > 0) ?? [];
}

/**
 * An account's own address comes before anyone's recovery address. A recovery address stays with
 * the account that had it first, so an owner who chooses someone else's takes nothing from them.
 * It costs the same look-ups, whatever it finds.
 */
async function holdersOf(
  { projector, keyring }: { projector: Projector; keyring: Keyring },
  address: string,
): Promise<string[]> {
  const find = (tables: Tables): { account: string }[] => {
    const holders = (kind: keyof Contact, rest = ''): { account: string; chosen: number }[] =>
      tables.all(
        `SELECT account, recovery_chosen AS chosen FROM person_keys JOIN people ON name = account
         WHERE key = unhex(?) ${rest} LIMIT 2`,
        keyOfAddress(keyring, kind, address),
      );
    const own = holders('email');
    const [first] = holders('recoveryEmail', 'ORDER BY recovery_since');
    const recordedByStaff = holders('recoveryEmail', 'AND NOT recovery_chosen');
    if (own.length > 0) return own;
    return first?.chosen ? [first] : recordedByStaff;
  };
  // A sign-in must not wait while an amendment is applied to every password.
  const owners = await projector.readComplete(find, { early: true });
  return owners.map(({ account }) => account);
}

export function fitting(keyring: Keyring, ...clues: readonly Clue[]): Criterion[] {
  const each = clues.map((clue) => keysOfClue(keyring, clue));
  const keys = [...new Set(each.flat())];
  if (keys.length > MAX_KEYS || each.some(({ length }) => length === 0)) return [having('')];
  return keys.map(having);
}

/** No one has the empty key, so `having('')` matches no one. */
function having(key: string): Criterion {
  return listedIn('person_keys', 'key = unhex(?)', key);
}

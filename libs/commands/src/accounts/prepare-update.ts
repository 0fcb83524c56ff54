import { isDeepStrictEqual } from 'node:util';
import {
  movedBy,
  type AccountChanges,
  type Actor,
  type Contact,
  type OpenAccount,
  type Person,
  type Update,
} from '@passledger/domain';
import { pendingSecret, Ledger, type PendingSecret, type Loaded } from '@passledger/ledger';

export interface Details {
  readonly person: Person;
  readonly contact: Contact;
}

export async function detailsOf(
  { secrets }: Ledger,
  { state, stream }: Loaded<OpenAccount>,
): Promise<Details> {
  return {
    person: await secrets.read('person', stream, state.personId),
    contact: await secrets.read('contact', stream, state.contactId),
  };
}

/** Splits changes between the vault and the log. */
export function prepareUpdate(
  actor: Actor,
  before: Details,
  { email, recoveryEmail, supervisor, startsAt, endsAt, ...personal }: AccountChanges,
): { update: Update; pendingSecrets: (PendingSecret | undefined)[] } {
  const newPerson = merged(before.person, personal);
  const newContact = merged(before.contact, { email, recoveryEmail });
  const person = newPerson && pendingSecret('person', () => newPerson);
  const contact = newContact && pendingSecret('contact', () => newContact);
  return {
    update: {
      actor,
      personId: person?.id,
      contact: contact && { contactId: contact.id, moved: movedBy(before.contact, newContact) },
      supervisor,
      dates: { startsAt, endsAt },
    },
    pendingSecrets: [person, contact],
  };
}

/** Applies the changes, where null removes a field. Returns undefined if nothing differs. */
function merged<T extends object>(before: T, changes: object): T | undefined {
  // A round trip through JSON drops undefined fields, just as storing in the vault does.
  const given = Object.entries(JSON.parse(JSON.stringify(changes)) as object);
  const fields = Object.entries({ ...before, ...Object.fromEntries(given) });
  const result = Object.fromEntries(fields.filter(([, value]) => value !== null)) as T;
  return isDeepStrictEqual(result, before) ? undefined : result;
}

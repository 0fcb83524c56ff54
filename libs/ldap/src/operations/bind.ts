import { BindClient, BindPerson, DeclineBind, type Binding } from '@passledger/commands';
import { textOf } from '../protocol/ber';
import type { Bind } from '../protocol/requests';
import { Declined, SUCCESS, type Result } from '../protocol/results';
import type { Session } from '../session';
import type { PersonPlace, Place } from '../tree/places';

/** A wrong password, an unknown name and, to a stranger, a lock: all look alike. */
export const WRONG: Result = { code: 'invalidCredentials' };

export async function bind(session: Session, request: Bind): Promise<Result> {
  const { version, dn, password } = request;
  if (version !== 3) return { code: 'protocolError', message: 'Only LDAPv3 is spoken.' };
  if (!password) return { code: 'authMethodNotSupported', message: 'Use a simple bind.' };
  if (dn.length === 0 && password.length === 0) return SUCCESS;

  return session.attempt(async (caller) => {
    let place: Place | undefined;
    try {
      // Some clients would report its success as a sign-in.
      if (password.length === 0) throw new Declined('unwillingToPerform', 'The password is empty.');
      session.requirePrivacy();
      place = session.door.places.read(dn);
    } catch (error) {
      await caller.send(DeclineBind, whoseIs(session.door.places.find(dn)));
      throw error;
    }

    const typed = textOf(password);
    if (typed !== undefined && place?.kind === 'person') {
      const { name: accountName, system } = place;
      const binding = await caller.send(BindPerson, { accountName, system, password: typed });
      if (binding.result === 'ok') session.identity = place;
      return resultOf(binding, session);
    }
    if (typed !== undefined && place?.kind === 'client') {
      const { result } = await caller.send(BindClient, { clientId: place.name, key: typed });
      if (result !== 'ok') return WRONG;
      await session.boundBy(place, typed);
      return SUCCESS;
    }
    await caller.send(DeclineBind, whoseIs(place));
    return WRONG;
  });
}

function whoseIs(place: Place | undefined): { accountName?: string; system?: string } {
  const person: Partial<PersonPlace> = place?.kind === 'person' ? place : {};
  return { accountName: person.name, system: person.system };
}

/**
 * Only `ok` is a success. OpenLDAP also lets in a password that must be changed, with a remark that
 * most clients never read.
 */
function resultOf({ result, secondsToExpiry }: Binding, session: Session): Result {
  switch (result) {
    case 'ok':
      return { ...SUCCESS, secondsToExpiry };
    case 'expired':
    case 'change-required':
      return { ...WRONG, policyError: 'passwordExpired' };
    case 'suspended':
      return { ...WRONG, policyError: 'accountLocked' };
    case 'locked':
      return session.hasKey ? { ...WRONG, policyError: 'accountLocked' } : WRONG;
    case 'second-factor-required':
      return { ...WRONG, message: 'Type the code from your authenticator app after the password.' };
    case 'invalid':
      return WRONG;
  }
}

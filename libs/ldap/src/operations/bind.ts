import { BindClient, BindPerson, DeclineBind, type Binding } from '@passledger/commands';
import { textOf } from '../protocol/ber';
import { parseDn, type Dn } from '../protocol/dn';
import type { Bind } from '../protocol/requests';
import { SUCCESS, type Result } from '../protocol/results';
import type { Session } from '../session';
import type { PersonNode } from '../tree/directory-tree';

/** An unknown caller gets this same answer for a wrong password, an unknown name and a lock. */
export const WRONG: Result = { code: 'invalidCredentials' };

export const NEEDS_TLS: Result = {
  code: 'confidentialityRequired',
  message: 'Passwords are taken only over TLS.',
};

export async function bind(session: Session, request: Bind): Promise<Result> {
  const { version, dn, password } = request;
  if (version !== 3) return { code: 'protocolError', message: 'Only LDAPv3 is spoken.' };
  if (!password) return { code: 'authMethodNotSupported', message: 'Use a simple bind.' };
  if (dn.length === 0 && password.length === 0) return SUCCESS;

  const [name, typed] = [parseDn(textOf(dn)), textOf(password)];
  const node = session.door.tree.of(name);
  const obstacle = obstacleTo(session, name, password);
  if (!obstacle && typed !== undefined) {
    if (node?.kind === 'person') return bindPerson(session, node, typed);
    if (node?.kind === 'client') return bindClient(session, node.name, typed);
  }
  const person: Partial<PersonNode> = node?.kind === 'person' ? node : {};
  return session.attempt(async (caller) => {
    await caller.send(DeclineBind, { accountName: person.name, system: person.system });
    return obstacle ?? WRONG;
  });
}

function obstacleTo(session: Session, dn: Dn | undefined, password: Buffer): Result | undefined {
  // LDAP treats an empty password as anonymous, but some clients take that success for a sign-in.
  if (password.length === 0)
    return { code: 'unwillingToPerform', message: 'The password is empty.' };
  if (!session.isPrivate) return NEEDS_TLS;
  return dn ? undefined : { code: 'invalidDNSyntax', message: 'That is not a DN.' };
}

function bindPerson(session: Session, person: PersonNode, password: string): Promise<Result> {
  const { name: accountName, system } = person;
  return session.attempt(async (caller) => {
    const binding = await caller.send(BindPerson, { accountName, system, password });
    if (binding.result === 'ok') session.identity = person;
    return resultOf(binding, session);
  });
}

function bindClient(session: Session, clientId: string, key: string): Promise<Result> {
  return session.attempt(async (caller) => {
    const { result } = await caller.send(BindClient, { clientId, key });
    if (result !== 'ok') return WRONG;
    await session.boundBy({ kind: 'client', name: clientId }, key);
    return SUCCESS;
  }, key);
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

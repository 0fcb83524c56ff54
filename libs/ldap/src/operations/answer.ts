import { refusalOf } from '@passledger/bus';
import type { RefusalCode } from '@passledger/domain';
import type { Operation } from '../protocol/requests';
import { LdapError, SUCCESS, type Result } from '../protocol/results';
import type { Session } from '../session';
import { bind } from './bind';
import { compare } from './compare';
import { passwordModify } from './password-modify';
import { search, type Reader } from './search';

/** The excluded operations act on the connection itself, so `Connection` handles them. */
type Answerable = Exclude<Operation, { type: 'startTls' | 'unbind' | 'abandon' }>;

/** None maps to `invalidCredentials`, or clients would tell users that their password is wrong. */
const REFUSALS: Partial<Record<RefusalCode, Result['code']>> = {
  overloaded: 'busy',
  'rate-limited': 'busy',
  'store-unavailable': 'unavailable',
  forbidden: 'insufficientAccessRights',
};

export async function answer(
  session: Session,
  operation: Answerable,
  reader: Reader,
): Promise<Result> {
  switch (operation.type) {
    case 'bind':
      return bind(session, operation);
    case 'search':
      return search(session, operation, reader);
    case 'compare':
      return compare(session, operation);
    case 'passwordModify':
      return passwordModify(session, operation);
    case 'whoAmI': {
      const { identity, door } = session;
      return { ...SUCCESS, value: identity ? `dn:${door.tree.dnOf(identity)}` : '' };
    }
    case 'write': {
      const message = `The directory is read-only. Use the portal at ${session.door.portal()}`;
      return { code: 'unwillingToPerform', message };
    }
    case 'declined':
      return operation.result;
  }
}

/** Returns undefined for an internal error. */
export function resultOfError(error: unknown): Result | undefined {
  if (error instanceof LdapError) return error.result;
  const refusal = refusalOf(error);
  if (!refusal) return undefined;
  const code = REFUSALS[refusal.code] ?? 'other';
  // The API's message for an unavailable store mentions an HTTP header, so it is replaced.
  return {
    code,
    message: code === 'unavailable' ? 'The store cannot be reached.' : refusal.detail,
  };
}

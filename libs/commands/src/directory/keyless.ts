import { anonymousContext, type Context } from '@passledger/ledger';

/**
 * Over LDAP the password is the only authority, so events name an anonymous caller or the owner. A
 * client that passed it on is still the source of failures, and the caller in the access record.
 */
export function keyless(context: Context): Context {
  return { ...context, actor: anonymousContext().actor };
}

import { anonymousContext, type Context } from '@passledger/ledger';

/**
 * The password is the only authority here, so the events are a stranger's or the owner's. A client
 * that carried it is still their source, and the caller in the access record.
 */
export function keyless(context: Context): Context {
  return { ...context, actor: anonymousContext().actor };
}

import type { Context } from '@passledger/ledger';

/** A caller without a key, once a secret has shown whose account it is. */
export function asOwner(context: Context, accountName: string): Context {
  return { ...context, actor: { kind: 'person', name: accountName } };
}

import { ProblemError, type PassledgerClient } from '@passledger/client';
import { agrees, isAttended, warn } from '../terminal';

/** Prints the warnings. A person at a terminal must then confirm, but a script carries on. */
export async function warnFirst(warnings: readonly string[]): Promise<void> {
  warn(...warnings);
  if (warnings.length > 0 && isAttended() && !(await agrees('Go on?')))
    throw new Error('Nothing was changed.');
}

/** A warning if this account or client is the last of its kind that can act as administrator. */
export async function ifLastAdministrator(
  client: PassledgerClient,
  kind: 'person' | 'key',
  name: string,
): Promise<string[]> {
  const all = await client.getAdministrators().catch((error: unknown) => {
    // A caller who may not list administrators cannot remove one, so needs no warning.
    if (error instanceof ProblemError && error.status < 500) return undefined;
    throw error;
  });
  const left =
    kind === 'key'
      ? all?.keys.map(({ id }) => id)
      : all?.people.filter(({ canSignIn }) => canSignIn).map(({ accountName }) => accountName);
  return left?.join() === name.toLowerCase()
    ? [`This is the last ${kind} with the role admin.`]
    : [];
}

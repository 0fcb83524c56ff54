import { systems } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';

/** Six digits from the app, or a recovery code as it was shown. */
const CODE = /(?:\d{6}|(?:[a-z\d]{4}-){5}[a-z\d]{4})$/i;

/**
 * LDAP has one field for secrets, so a system that needs a code takes it after the password. A
 * password may itself end as a code does, so `typedWithCode` is all that was typed.
 */
export async function splitCode(
  ledger: Ledger,
  typed: string,
  system: string | undefined,
): Promise<{ password: string; code?: string; typedWithCode?: string }> {
  const known =
    system === undefined ? undefined : (await ledger.recent.load(systems, system)).state;
  const needsCode = known?.status === 'registered' && known.requirements.secondFactor;
  const code = needsCode ? CODE.exec(typed)?.[0] : undefined;
  return code
    ? { password: typed.slice(0, -code.length), code, typedWithCode: typed }
    : { password: typed };
}

import { randomInt } from 'node:crypto';
import { normalForm, RECOVERY_CODES } from '@passledger/domain';
import { pendingSecret, Keyring, type PendingSecret } from '@passledger/ledger';

/** No look-alike characters. A code of 24 has 118 bits, so a fast keyed digest protects it. */
const ALPHABET = 'abcdefghjkmnpqrstuvwxyz23456789';

/** Case, spacing, hyphens and full-width characters do not count, in either kind of code. */
export function plainCode(typed: string): string {
  return normalForm(typed, 'NFKC').toLowerCase().replace(/[\s-]/g, '');
}

export function digestOfCode(keyring: Keyring, code: string): string {
  return keyring.idFor('recovery-code', plainCode(code));
}

export function newRecoveryCodes(keyring: Keyring): { codes: string[]; entry: PendingSecret } {
  const group = (): string =>
    Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
  const codes = Array.from({ length: RECOVERY_CODES }, () =>
    Array.from({ length: 6 }, group).join('-'),
  );
  return {
    codes,
    entry: pendingSecret('recovery-codes', () => ({
      digests: codes.map((code) => digestOfCode(keyring, code)),
    })),
  };
}

import type { Verdict } from '@passledger/domain';

/**
 * Only a wrong password's verdict is replayed, so that a retry does not count the failure twice. A
 * right password is always checked afresh.
 */
export function isCountedFailure({ result }: Verdict): boolean {
  return result === 'invalid';
}

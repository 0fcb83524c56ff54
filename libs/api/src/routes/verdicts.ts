import type { Verdict } from '@passledger/domain';

/** A repeat must not count a failure twice, and must judge a right password afresh. */
export function isCountedFailure({ result }: Verdict): boolean {
  return result === 'invalid';
}

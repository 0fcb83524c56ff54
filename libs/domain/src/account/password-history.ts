import type { VaultId } from '../envelope';
import type { OpenAccount } from './state';

/** Each is one more hash at every change. */
export const MAX_REPORTED = 20;

/**
 * Clause 27: the last `size` chosen passwords, newest first. One that the owner reported takes no
 * place among them, so that reports push nothing out.
 */
export function historyWindow(
  { history, reported }: Pick<OpenAccount, 'history' | 'reported'>,
  size: number,
): VaultId[] {
  let places = 0;
  return history.filter((id) => (reported.includes(id) ? places : places++) < size);
}

/** The history, as yet uncut, once this password has been chosen. */
export function historyWith(
  { history, reported }: OpenAccount,
  hashId: VaultId,
  afterOwnReport: boolean,
): Pick<OpenAccount, 'history' | 'reported'> {
  return {
    history: [hashId, ...history],
    reported: afterOwnReport ? [...history.slice(0, 1), ...reported] : reported,
  };
}

/** The chosen password that the present one, or a revocation, put out of use. */
export function justReplaced({ history, password }: OpenAccount): VaultId | undefined {
  return history[password.kind === 'chosen' ? 1 : 0];
}

import type { VaultId } from '../envelope';
import type { AccountEvent } from './events';
import type { OpenAccount } from './state';

export type PasswordHistory = Pick<OpenAccount, 'history' | 'reported'>;

/** Each is one more hash at every change. */
export const MAX_REPORTED = 20;

/**
 * Clause 27: the last `size` chosen passwords, newest first. One that the owner reported takes no
 * place among them, so that reports push nothing out.
 */
export function historyWindow({ history, reported }: PasswordHistory, size: number): VaultId[] {
  let places = 0;
  return history.filter((id) => (reported.includes(id) ? places : places++) < size);
}

/** The history, as yet uncut, once this password has been chosen. */
export function historyWith(
  { history, reported }: PasswordHistory,
  hashId: VaultId,
  afterOwnReport: boolean,
): PasswordHistory {
  return {
    history: [hashId, ...history],
    reported: afterOwnReport ? [...history.slice(0, 1), ...reported] : reported,
  };
}

export function evolveHistory(
  { history, reported }: PasswordHistory,
  event: AccountEvent,
): PasswordHistory {
  switch (event.type) {
    case 'PasswordImported':
      return { history: [event.data.hashId, ...event.data.earlierHashIds], reported };
    case 'PasswordChanged': {
      const { hashId, afterOwnReport = false, historySize } = event.data;
      const uncut = historyWith({ history, reported }, hashId, afterOwnReport);
      const kept = uncut.history.slice(0, historySize);
      return { history: kept, reported: uncut.reported.filter((id) => kept.includes(id)) };
    }
    case 'PasswordRehashed': {
      const { hashId, formerHashId } = event.data;
      return { history: history.map((id) => (id === formerHashId ? hashId : id)), reported };
    }
    default:
      return { history, reported };
  }
}

/** The chosen password that the present one, or a revocation, put out of use. */
export function justReplaced({ history, password }: OpenAccount): VaultId | undefined {
  return history[password.kind === 'chosen' ? 1 : 0];
}

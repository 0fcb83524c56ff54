import type { VaultId } from '../envelope';
import type { AccountEvent } from './events';
import type { OpenAccount } from './state';

export type PasswordHistory = Pick<OpenAccount, 'history' | 'reported'>;

/** Each reported password costs one more hash at every change, so their number is limited. */
export const MAX_REPORTED = 20;

/**
 * Clause 27: the last `size` chosen passwords, newest first. Those that the owner reported do not
 * count towards `size`, so that repeated reports cannot push an old password out.
 */
export function historyWindow({ history, reported }: PasswordHistory, size: number): VaultId[] {
  let places = 0;
  return history.filter((id) => (reported.includes(id) ? places : places++) < size);
}

/** The history with a newly chosen password added, before it is cut to the policy's size. */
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

/** The chosen password that was most recently replaced or revoked. */
export function justReplaced({ history, password }: OpenAccount): VaultId | undefined {
  return history[password.kind === 'chosen' ? 1 : 0];
}

import type { Dated, Instant, VaultId } from '../envelope';
import type { AccountEvent } from './events';
import type { OpenAccount } from './state';

export type PasswordHistory = Pick<OpenAccount, 'history' | 'reported'>;
export type DatedHistory = PasswordHistory & Pick<OpenAccount, 'historySetAt'>;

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

/** When each password in the window was set, newest first. */
export function historyWindowDates(history: DatedHistory, size: number): (Instant | null)[] {
  return historyWindow(history, size).map((_, index) => history.historySetAt[index] ?? null);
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
  { history, reported, historySetAt }: DatedHistory,
  event: Dated<AccountEvent>,
): DatedHistory {
  switch (event.type) {
    case 'PasswordImported': {
      const { hashId, earlierHashIds, setAt } = event.data;
      return { history: [hashId, ...earlierHashIds], reported, historySetAt: [setAt] };
    }
    case 'PasswordChanged': {
      const { hashId, afterOwnReport = false, historySize } = event.data;
      const uncut = historyWith({ history, reported }, hashId, afterOwnReport);
      const kept = uncut.history.slice(0, historySize);
      return {
        history: kept,
        reported: uncut.reported.filter((id) => kept.includes(id)),
        historySetAt: [event.occurredAt, ...historySetAt].slice(0, historySize),
      };
    }
    case 'PasswordRehashed': {
      const { hashId, formerHashId } = event.data;
      const rehashed = history.map((id) => (id === formerHashId ? hashId : id));
      return { history: rehashed, reported, historySetAt };
    }
    default:
      return { history, reported, historySetAt };
  }
}

/** The chosen password that was most recently replaced or revoked. */
export function justReplaced({ history, password }: OpenAccount): VaultId | undefined {
  return history[password.kind === 'chosen' ? 1 : 0];
}

import { record, refuse, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import { expiryFrom, shortest } from '../policy/terms';
import type { AccountEvent } from './events';
import { registerAccount, type Registration } from './registration';
import type { Account } from './state';

export interface Import {
  readonly registration: Registration;
  readonly password: {
    readonly hashId: VaultId;
    readonly earlierHashIds: readonly VaultId[];
    readonly setAt: Instant | null;
    readonly changeRequired: boolean;
  } | null;
  readonly suspensionNoteId: VaultId | null;
}

/** One append, so that an import is never half there. */
export function importAccount(
  account: Account,
  { registration, password, suspensionNoteId }: Import,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  const registered = registerAccount(account, registration);
  if (registered.refusal) return registered;
  const events = [...registered.events];
  if (password) {
    const { hashId, setAt } = password;
    if (setAt !== null && setAt > now) {
      return refuse('invalid-request', 'passwordChangedAt is in the future.');
    }
    const expiresAt = setAt
      ? expiryFrom(setAt, policy.maxAgeDays)
      : expiryFrom(now, shortest(policy.importGraceDays, policy.maxAgeDays));
    const earlierHashIds = password.earlierHashIds.slice(0, policy.historySize - 1);
    events.push({
      type: 'PasswordImported',
      data: { hashId, earlierHashIds, setAt, expiresAt, policyVersion },
    });
    if (password.changeRequired) {
      events.push({ type: 'PasswordChangeDemanded', data: { cause: 'import', policyVersion } });
    }
  }
  if (suspensionNoteId) {
    events.push({
      type: 'AccessSuspended',
      data: { noteId: suspensionNoteId, systems: null, byImport: true },
    });
  }
  return record(...events);
}

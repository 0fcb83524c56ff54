import { allOrNothing, record, refuse, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import { expiryFrom, shortest } from '../policy/terms';
import { earliest } from '../time';
import type { AccountEvent } from './events';
import { registerAccount, type Registration } from './registration';
import type { Account } from './state';

export interface ImportedPassword {
  readonly hashId: VaultId;
  readonly earlierHashIds: readonly VaultId[];
  readonly setAt: Instant | null;
  /** When the old system would have ended it. That can shorten its life, and never lengthen it. */
  readonly expiresAt?: Instant;
  readonly changeRequired: boolean;
}

export interface Import {
  readonly registration: Registration;
  readonly password: ImportedPassword | null;
  readonly suspensionNoteId: VaultId | null;
}

/** Returns all the events together, so that an account is never left half imported. */
export function importAccount(
  account: Account,
  { registration, password, suspensionNoteId }: Import,
  policy: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  return allOrNothing(
    registerAccount(account, registration),
    password ? importPassword(password, policy, now) : record(),
    suspensionNoteId ? suspendByImport(suspensionNoteId) : record(),
  );
}

export function importPassword(
  password: ImportedPassword,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  const { hashId, setAt } = password;
  if (setAt !== null && setAt > now) {
    return refuse('invalid-request', 'passwordChangedAt is in the future.');
  }
  const byPolicy = setAt
    ? expiryFrom(setAt, policy.maxAgeDays)
    : expiryFrom(now, shortest(policy.importGraceDays, policy.maxAgeDays));
  const expiresAt = earliest(byPolicy, password.expiresAt);
  const earlierHashIds = password.earlierHashIds.slice(0, policy.historySize - 1);
  const events: AccountEvent[] = [
    { type: 'PasswordImported', data: { hashId, earlierHashIds, setAt, expiresAt, policyVersion } },
  ];
  if (password.changeRequired) {
    events.push({ type: 'PasswordChangeDemanded', data: { cause: 'import', policyVersion } });
  }
  return record(...events);
}

export function suspendByImport(noteId: VaultId): Decision<AccountEvent> {
  return record({ type: 'AccessSuspended', data: { noteId, systems: null, byImport: true } });
}

import {
  accounts,
  LINK_GONE,
  notOpen,
  parseStream,
  recoveryLinkHolds,
  recoveryNeedsAnswers,
  systems,
  type Instant,
  type OpenAccount,
  type PolicyHistory,
  type RegisteredSystem,
  type VaultId,
} from '@passledger/domain';
import type { Ledger } from './ledger';
import { Refused } from './refused';
import type { Loaded } from './stream-reader';

// Reads of the log that both commands and queries make.

/**
 * What was read to check a request's session. It is handed on, so that the same request need not
 * read it again. A command that appends still decides on the account's latest state.
 */
export interface SessionState {
  readonly accountName: string;
  readonly account: OpenAccount;
  /** The revision of the account's stream at which `account` was read. */
  readonly revision: number;
  readonly policyHistory: PolicyHistory;
  readonly now: Instant;
}

/** Refuses an account that is unknown or erased. */
export async function loadOpenAccount(ledger: Ledger, name: string): Promise<Loaded<OpenAccount>> {
  const loaded = await ledger.load(accounts, name);
  const { state } = loaded;
  if (state.status !== 'open') throw new Refused(notOpen(state).refusal);
  return { ...loaded, state };
}

export async function loadSystemsOf(
  ledger: Ledger,
  account: OpenAccount,
): Promise<RegisteredSystem[]> {
  const loaded = await Promise.all(account.systems.map(({ name }) => ledger.load(systems, name)));
  return loaded.map(({ state }) => state).filter((system) => system.status === 'registered');
}

export async function unregisteredAmong(
  ledger: Ledger,
  names: readonly string[],
): Promise<string[]> {
  const unregistered: string[] = [];
  for (const name of names) {
    if ((await ledger.load(systems, name)).revision < 0) unregistered.push(name);
  }
  return unregistered;
}

export async function followRecoveryLink(
  ledger: Ledger,
  token: string,
): Promise<{ linkId: VaultId; account: OpenAccount; needsAnswers: boolean }> {
  const link = await ledger.secrets.byToken('recovery-link', token);
  if (!link) throw new Refused(LINK_GONE.refusal);
  const { state: account, now } = await ledger.load(accounts, parseStream(link.stream).id);
  if (!recoveryLinkHolds(account, link.id, now)) throw new Refused(LINK_GONE.refusal);
  const needsAnswers = recoveryNeedsAnswers(account, await ledger.policies.inForce());
  return { linkId: link.id, account, needsAnswers };
}

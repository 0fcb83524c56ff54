import {
  accounts,
  clients,
  mayManage,
  NO_SUCH_SYSTEM,
  NOT_THE_OWNER,
  systems,
  type Actor,
  type RegisteredSystem,
  type SystemOwner,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';

/** An owner must exist, or a name registered later would inherit the system. */
export async function requireOwner(ledger: Ledger, { kind, name }: SystemOwner): Promise<void> {
  const exists =
    kind === 'person'
      ? (await ledger.load(accounts, name)).state.status === 'open'
      : (await ledger.load(clients, name)).state.status === 'active';
  if (exists) return;
  const detail = `The owner must be an existing ${kind === 'person' ? 'account' : 'client'}.`;
  throw new Refused({ code: 'invalid-request', detail, field: 'owner' });
}

export async function ownedSystem(
  ledger: Ledger,
  actor: Actor,
  name: string,
): Promise<RegisteredSystem> {
  const { state: system } = await ledger.load(systems, name);
  if (system.status !== 'registered') throw new Refused(NO_SUCH_SYSTEM.refusal);
  if (!mayManage(actor, system)) throw new Refused(NOT_THE_OWNER.refusal);
  return system;
}

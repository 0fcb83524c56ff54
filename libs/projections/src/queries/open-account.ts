import { accounts, notOpen, type OpenAccount } from '@passledger/domain';
import { Ledger, Refused, type Loaded } from '@passledger/ledger';

/** Refuses an account that is unknown or erased. */
export async function loadOpenAccount(ledger: Ledger, name: string): Promise<Loaded<OpenAccount>> {
  const loaded = await ledger.load(accounts, name);
  const { state } = loaded;
  if (state.status !== 'open') throw new Refused(notOpen(state).refusal);
  return { ...loaded, state };
}

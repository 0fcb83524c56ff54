import { clients, NO_SUCH_CLIENT, type Actor } from '@passledger/domain';
import { Refused, type Ledger } from '@passledger/ledger';

/** The system to which a subscriber is limited, if it is. Its own stream says so, not its request. */
export async function systemLimitOf(ledger: Ledger, actor: Actor): Promise<string | undefined> {
  if (actor.kind !== 'client') return undefined;
  const { state: client } = await ledger.recent.load(clients, actor.id ?? '');
  if (client.status === 'unregistered') throw new Refused(NO_SUCH_CLIENT.refusal);
  return client.system;
}

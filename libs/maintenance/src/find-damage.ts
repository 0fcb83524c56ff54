import { LogSigner } from '@passledger/audit';
import {
  accounts,
  clients,
  groups,
  parseStream,
  webhooks,
  type Aggregate,
  type Fact,
  type VaultId,
} from '@passledger/domain';
import { DamagedStreamError, UnreadableEntryError, type Ledger } from '@passledger/ledger';

/** Checks every event, and every vault entry that is still needed. Describes the first damage. */
export async function findDamage(ledger: Ledger): Promise<string | undefined> {
  const logSigner = new LogSigner(ledger);
  try {
    const damage = await logSigner.sweep();
    if (damage) throw new DamagedStreamError(damage);
    return await findMissingSecret(ledger);
  } catch (error) {
    if (error instanceof DamagedStreamError || error instanceof UnreadableEntryError) {
      return error.message;
    }
    throw error;
  } finally {
    logSigner.close();
  }
}

async function findMissingSecret(ledger: Ledger): Promise<string | undefined> {
  for await (const { events } of ledger.events.pages()) {
    for (const { stream } of events.filter(({ revision }) => revision === 0)) {
      for (const id of await secretsOf(ledger, stream)) {
        if (!(await ledger.vault.get('secrets', id))) {
          return `The vault lacks entry ${id}, which ${stream} needs.`;
        }
      }
    }
  }
  return undefined;
}

async function secretsOf(ledger: Ledger, stream: string): Promise<readonly VaultId[]> {
  const { category, id } = parseStream(stream);
  const of = async <State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
  ): Promise<readonly VaultId[]> => aggregate.secretsOf((await ledger.load(aggregate, id)).state);

  if (category === clients.category) return of(clients);
  if (category === groups.category) return of(groups);
  if (category === webhooks.category) return of(webhooks);
  if (category !== accounts.category) return [];
  const { state } = await ledger.load(accounts, id);
  return state.status === 'open' ? [state.contactId, ...accounts.secretsOf(state)] : [];
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, eraseAccount, type VaultId } from '@passledger/domain';
import { incidental, Ledger } from '@passledger/ledger';
import { SessionStore } from '../portal/session-store';

@SentBy('admin')
export class EraseAccount extends PassledgerCommand<{ accountName: string }> {}

@CommandHandler(EraseAccount)
export class EraseAccountHandler implements ICommandHandler<EraseAccount> {
  constructor(
    private readonly ledger: Ledger,
    private readonly sessionStore: SessionStore,
  ) {}

  async execute({ context, input: { accountName } }: EraseAccount): Promise<undefined> {
    // A repeat after a crash must still destroy the entries, so the append is not stored as the
    // outcome.
    await this.ledger.run(accounts, accountName, incidental(context), { decide: eraseAccount });
    // Notes and former contacts are not in the state, so their ids are collected from the events.
    const ids = new Set<VaultId>();
    for await (const { event } of this.ledger.replay(accounts, accountName)) {
      for (const id of vaultIdsIn(event.data)) ids.add(id);
    }
    await this.ledger.secrets.destroy([...ids]);
    await this.sessionStore.empty(accountName);
    return undefined;
  }
}

/** In an account's events, every field whose name ends in `Id` or `Ids` points into the vault. */
function vaultIdsIn(data: object): VaultId[] {
  return Object.entries(data).flatMap(([field, value]: [string, unknown]) => {
    if (/Ids?$/.test(field)) return [value].flat().filter((id) => typeof id === 'string');
    return typeof value === 'object' && value !== null ? vaultIdsIn(value) : [];
  });
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  accounts,
  record,
  updateAccount,
  type Account,
  type AccountChanges,
  type OpenAccount,
} from '@passledger/domain';
import { KeyedMutex, Ledger, loadOpenAccount, retryIfStale } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { detailsOf, prepareUpdate } from './prepare-update';

@SentBy('provisioner')
export class UpdateAccount extends PassledgerCommand<AccountChanges & { accountName: string }> {}

const MAX_MERGES = 25;

@CommandHandler(UpdateAccount)
export class UpdateAccountHandler implements ICommandHandler<UpdateAccount> {
  /** Updates of one account run in turn, so that only another instance can cause a conflict. */
  private readonly mutex = new KeyedMutex();

  constructor(private readonly ledger: Ledger) {}

  execute(command: UpdateAccount): Promise<undefined> {
    const { accountName } = command.input;
    return this.mutex.take(accountName, async () => {
      for (let merges = 0; merges < MAX_MERGES; merges++) {
        if (await retryIfStale(() => this.merge(command))) return undefined;
      }
      throw new StoreUnavailableError(`The account ${accountName} is too busy.`);
    });
  }

  /** Changes nothing and returns false if the details were replaced after they were read. */
  private async merge({ context, input }: UpdateAccount): Promise<boolean> {
    const { accountName, ...changes } = input;
    const loaded = await loadOpenAccount(this.ledger, accountName);
    const { state: read } = loaded;
    const details = await detailsOf(this.ledger, loaded);
    const { update, pendingSecrets } = prepareUpdate(context.actor, details, changes);

    const isAsRead = (account: Account): account is OpenAccount =>
      account.status === 'open' &&
      account.personId === read.personId &&
      account.contactId === read.contactId;
    return this.ledger.run(accounts, accountName, context, {
      pendingSecrets,
      decide: (account) => (isAsRead(account) ? updateAccount(account, update) : record()),
      reply: ({ state }, events) => events.length > 0 || isAsRead(state),
    });
  }
}

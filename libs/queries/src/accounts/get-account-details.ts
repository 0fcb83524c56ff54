import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, AccessRecorded, SentBy } from '@passledger/bus';
import type { Contact, Person } from '@passledger/domain';
import { Ledger, loadOpenAccount, retryIfStale } from '@passledger/ledger';

export interface AccountDetails extends Person, Contact {
  readonly accountName: string;
  readonly securityQuestions: readonly string[];
}

/** The personal side of an account, from the vault. */
@SentBy('provisioner', 'helpdesk', 'security', 'owner')
@AccessRecorded('read')
export class GetAccountDetails extends PassledgerQuery<{ accountName: string }, AccountDetails> {}

@QueryHandler(GetAccountDetails)
export class GetAccountDetailsHandler implements IQueryHandler<GetAccountDetails> {
  constructor(private readonly ledger: Ledger) {}

  execute({ input: { accountName } }: GetAccountDetails): Promise<AccountDetails> {
    const { secrets } = this.ledger;
    return retryIfStale(async () => {
      const { state: account, stream } = await loadOpenAccount(this.ledger, accountName);
      const { personId, contactId, questionsId } = account;
      return {
        accountName,
        ...(await secrets.read('person', stream, personId)),
        ...(await secrets.read('contact', stream, contactId)),
        securityQuestions: questionsId
          ? (await secrets.read('questions', stream, questionsId)).questions
          : [],
      };
    });
  }
}

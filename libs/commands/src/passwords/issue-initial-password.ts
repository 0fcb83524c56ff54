import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  accounts,
  inForce,
  issueInitialPassword,
  lacksFirstPassword,
  record,
} from '@passledger/domain';
import { Ledger, retryIfStale } from '@passledger/ledger';
import { expiryReply, type Expiry } from '../credentials/expiry-reply';
import { PasswordGenerator } from '../credentials/password-generator';

@SentBy('provisioner')
export class IssueInitialPassword extends PassledgerCommand<
  {
    accountName: string;
    /** An import sends one only to an account that lacks it. */
    byImport?: true;
  },
  Expiry
> {}

@CommandHandler(IssueInitialPassword)
export class IssueInitialPasswordHandler implements ICommandHandler<IssueInitialPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly generator: PasswordGenerator,
  ) {}

  async execute({ context, input }: IssueInitialPassword): Promise<Expiry> {
    const { byImport } = input;
    const history = await this.ledger.policies.history();
    const policy = inForce(history);
    return retryIfStale(() => {
      const { ids, drafts } = this.generator.forAccount(context, policy.policy);
      return this.ledger.run(accounts, input.accountName, context, {
        pendingSecrets: drafts,
        decide: (account, now) =>
          byImport && account.status === 'open' && !lacksFirstPassword(account)
            ? record()
            : issueInitialPassword(
                account,
                { ...ids, actor: context.actor, byImport },
                policy,
                now,
              ),
        reply: ({ state }) => expiryReply(state, history),
      });
    });
  }
}

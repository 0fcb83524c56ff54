import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, assistedReset, inForce } from '@passledger/domain';
import { Ledger, retryIfStale } from '@passledger/ledger';
import { expiryReply, type Expiry } from '../credentials/expiry-reply';
import { PasswordGenerator } from '../credentials/password-generator';
import { ProofChecker, type AssistanceRequest } from '../credentials/proof-checker';

/** For asking whether a reset would be refused, which does not depend on the password. */
const NOT_YET_GENERATED = { hashId: '', copyId: '' };

@SentBy('helpdesk')
export class AssistedReset extends PassledgerCommand<AssistanceRequest, Expiry> {}

@CommandHandler(AssistedReset)
export class AssistedResetHandler implements ICommandHandler<AssistedReset> {
  constructor(
    private readonly ledger: Ledger,
    private readonly generator: PasswordGenerator,
    private readonly proofChecker: ProofChecker,
  ) {}

  async execute({ context, input }: AssistedReset): Promise<Expiry> {
    const history = await this.ledger.policies.history();
    const policy = inForce(history);
    const { assistance, notes } = await this.proofChecker.prepare(
      context,
      input,
      (account, offered, now) =>
        assistedReset(account, { ...offered, ...NOT_YET_GENERATED }, policy, now),
    );

    return retryIfStale(() => {
      const { ids, drafts } = this.generator.forAccount(context, policy.policy);
      return this.ledger.run(accounts, input.accountName, context, {
        pendingSecrets: [...drafts, ...notes],
        decide: (account, now) => assistedReset(account, { ...assistance, ...ids }, policy, now),
        reply: ({ state }) => expiryReply(state, history),
      });
    });
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, resetSecondFactor } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { ProofChecker, type AssistanceRequest } from '../credentials/proof-checker';

/** For someone who has lost theirs. The password stays as it is. */
@SentBy('helpdesk')
export class ResetSecondFactor extends PassledgerCommand<AssistanceRequest> {}

@CommandHandler(ResetSecondFactor)
export class ResetSecondFactorHandler implements ICommandHandler<ResetSecondFactor> {
  constructor(
    private readonly ledger: Ledger,
    private readonly proofChecker: ProofChecker,
  ) {}

  async execute({ context, input }: ResetSecondFactor): Promise<undefined> {
    const policy = await this.ledger.policies.inForce();
    const { assistance, notes } = await this.proofChecker.prepare(
      context,
      input,
      (account, offered, now) => resetSecondFactor(account, offered, policy, now),
    );
    return this.ledger.run(accounts, input.accountName, context, {
      pendingSecrets: notes,
      decide: (account, now) => resetSecondFactor(account, assistance, policy, now),
    });
  }
}

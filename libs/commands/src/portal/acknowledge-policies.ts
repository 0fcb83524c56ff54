import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, acknowledgePolicies } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import type { Session } from './sessions';

@SentBy('owner')
export class AcknowledgePolicies extends PassledgerCommand<{ session: Session }> {}

@CommandHandler(AcknowledgePolicies)
export class AcknowledgePoliciesHandler implements ICommandHandler<AcknowledgePolicies> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input: { session } }: AcknowledgePolicies): Promise<undefined> {
    const policy = await this.ledger.policies.inForce();
    return this.ledger.run(accounts, session.accountName, context, {
      decide: (account, now) => acknowledgePolicies(account, session.epoch, policy, now),
    });
  }
}

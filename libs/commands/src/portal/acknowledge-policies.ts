import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, acknowledgePolicies, inForce } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import type { Session } from './sessions';

@SentBy('owner')
export class AcknowledgePolicies extends PassledgerCommand<{ session: Session }> {}

@CommandHandler(AcknowledgePolicies)
export class AcknowledgePoliciesHandler implements ICommandHandler<AcknowledgePolicies> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input: { session } }: AcknowledgePolicies): Promise<undefined> {
    const policy = inForce(session.policyHistory);
    return this.ledger.run(accounts, session.accountName, context, {
      decide: (account, now) => acknowledgePolicies(account, session.epoch, policy, now),
    });
  }
}

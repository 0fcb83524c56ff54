import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, removeSecondFactor } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { FactorEnrolment, type OwnerProof } from './factor-enrolment';

@SentBy('owner')
export class RemoveSecondFactor extends PassledgerCommand<OwnerProof & { id: string }> {}

@CommandHandler(RemoveSecondFactor)
export class RemoveSecondFactorHandler implements ICommandHandler<RemoveSecondFactor> {
  constructor(
    private readonly ledger: Ledger,
    private readonly factorEnrolment: FactorEnrolment,
  ) {}

  async execute({ context, input: { id, ...proof } }: RemoveSecondFactor): Promise<undefined> {
    const owner = await this.factorEnrolment.prove(context, proof);
    return this.ledger.run(accounts, proof.session.accountName, context, {
      decide: (account, now) => removeSecondFactor(account, { ...owner, factorId: id }, now),
    });
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, renewRecoveryCodes } from '@passledger/domain';
import { incidental, Ledger } from '@passledger/ledger';
import { newRecoveryCodes } from '../credentials/recovery-codes';
import { FactorEnrolment, type Enrolled, type OwnerProof } from './factor-enrolment';

@SentBy('owner')
export class RenewRecoveryCodes extends PassledgerCommand<OwnerProof, Enrolled> {}

@CommandHandler(RenewRecoveryCodes)
export class RenewRecoveryCodesHandler implements ICommandHandler<RenewRecoveryCodes> {
  constructor(
    private readonly ledger: Ledger,
    private readonly factorEnrolment: FactorEnrolment,
  ) {}

  async execute({ context, input }: RenewRecoveryCodes): Promise<Enrolled> {
    const owner = await this.factorEnrolment.prove(context, input);
    const { codes, entry } = newRecoveryCodes(this.ledger.keyring);
    await this.ledger.run(accounts, input.session.accountName, incidental(context), {
      pendingSecrets: [entry],
      decide: (account, now) => renewRecoveryCodes(account, { ...owner, codesId: entry.id }, now),
    });
    return { recoveryCodes: codes };
  }
}

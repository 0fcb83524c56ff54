import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Ledger } from '@passledger/ledger';
import { Passkeys } from '../credentials/passkeys';
import { SecondFactors } from '../credentials/second-factors';
import { FactorEnrolment, type OwnerProof } from './factor-enrolment';

/** Gives the options for `navigator.credentials.create`, as JSON. */
@SentBy('owner')
export class BeginPasskey extends PassledgerCommand<OwnerProof, object> {}

@CommandHandler(BeginPasskey)
export class BeginPasskeyHandler implements ICommandHandler<BeginPasskey> {
  constructor(
    private readonly ledger: Ledger,
    private readonly factorEnrolment: FactorEnrolment,
    private readonly secondFactors: SecondFactors,
    private readonly passkeys: Passkeys,
  ) {}

  async execute({ context, input }: BeginPasskey): Promise<object> {
    const { session } = input;
    const owner = await this.factorEnrolment.prove(context, input);
    const options = await this.passkeys.creationOptions(
      (await this.ledger.policies.inForce()).policy.organisationName,
      session.accountName,
      this.ledger.keyring.idFor('passkey-user', session.accountName),
      await this.secondFactors.passkeysOf(session.account),
    );
    await this.factorEnrolment.begin(session, owner, 'passkey', options.challenge);
    return options;
  }
}

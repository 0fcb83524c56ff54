import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Ledger } from '@passledger/ledger';
import { authenticatorUri, newAuthenticatorSecret } from '../credentials/authenticator';
import { FactorEnrolment, type OwnerProof } from './factor-enrolment';

export interface AuthenticatorSetUp {
  /** In base32. */
  readonly secret: string;
  readonly uri: string;
}

@SentBy('owner')
export class BeginAuthenticator extends PassledgerCommand<OwnerProof, AuthenticatorSetUp> {}

@CommandHandler(BeginAuthenticator)
export class BeginAuthenticatorHandler implements ICommandHandler<BeginAuthenticator> {
  constructor(
    private readonly ledger: Ledger,
    private readonly factorEnrolment: FactorEnrolment,
  ) {}

  async execute({ context, input }: BeginAuthenticator): Promise<AuthenticatorSetUp> {
    const owner = await this.factorEnrolment.prove(context, input);
    const secret = newAuthenticatorSecret();
    await this.factorEnrolment.begin(input.session, owner, 'authenticator', secret);
    const { organisationName } = (await this.ledger.policies.inForce()).policy;
    return { secret, uri: authenticatorUri(secret, organisationName, input.session.accountName) };
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { pendingSecret, Refused } from '@passledger/ledger';
import { Passkeys } from '../credentials/passkeys';
import type { Session } from '../portal/sessions';
import { FactorEnrolment, type Enrolled } from './factor-enrolment';

@SentBy('owner')
export class ConfirmPasskey extends PassledgerCommand<
  { session: Session; name: string; credential: object },
  Enrolled
> {}

@CommandHandler(ConfirmPasskey)
export class ConfirmPasskeyHandler implements ICommandHandler<ConfirmPasskey> {
  constructor(
    private readonly factorEnrolment: FactorEnrolment,
    private readonly passkeys: Passkeys,
  ) {}

  async execute({
    context,
    input: { session, name, credential },
  }: ConfirmPasskey): Promise<Enrolled> {
    const enrolment = this.factorEnrolment.underWay(session, 'passkey');
    const passkey = await this.passkeys.created(credential, enrolment.secret);
    if (!passkey) {
      throw new Refused({
        code: 'invalid-request',
        detail: 'The passkey could not be checked.',
        field: 'credential',
      });
    }
    return this.factorEnrolment.finish(
      context,
      session,
      enrolment,
      pendingSecret('passkey', () => ({ ...passkey, name })),
    );
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Ledger, pendingSecret, Refused } from '@passledger/ledger';
import { stepOf } from '../credentials/authenticator';
import { plainCode } from '../credentials/recovery-codes';
import type { Session } from '../portal/sessions';
import { FactorEnrolment, WRONG_CODE, type Enrolled } from './factor-enrolment';

/** The first code shows that the app has the secret, and is spent like any other. */
@SentBy('owner')
export class ConfirmAuthenticator extends PassledgerCommand<
  { session: Session; code: string },
  Enrolled
> {}

@CommandHandler(ConfirmAuthenticator)
export class ConfirmAuthenticatorHandler implements ICommandHandler<ConfirmAuthenticator> {
  constructor(
    private readonly ledger: Ledger,
    private readonly factorEnrolment: FactorEnrolment,
  ) {}

  async execute({ context, input: { session, code } }: ConfirmAuthenticator): Promise<Enrolled> {
    const enrolment = this.factorEnrolment.underWay(session, 'authenticator');
    const { secret } = enrolment;
    const lastStep = stepOf(secret, plainCode(code), this.ledger.clock.now());
    if (lastStep === undefined) throw new Refused(WRONG_CODE.refusal);
    return await this.factorEnrolment.finish(
      context,
      session,
      enrolment,
      pendingSecret('authenticator', () => ({ secret, lastStep, spentUpTo: 0 })),
    );
  }
}

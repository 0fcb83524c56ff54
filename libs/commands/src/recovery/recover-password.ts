import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { refuse } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import type { Answer } from '../checks/answers';
import { asOwner } from '../checks/as-owner';
import { Guard, refusingAs } from '../checks/guard';
import { PassledgerCommand } from '../passledger-command';
import { Chooser } from '../passwords/chooser';
import type { Expiry } from '../passwords/expiry-reply';
import { followRecoveryLink } from './open-recovery-link';

export class RecoverPassword extends PassledgerCommand<
  { token: string; answers: readonly Answer[]; newPassword: string },
  Expiry
> {}

const WRONG_ANSWERS = refuse(
  'invalid-credentials',
  'The answers are wrong, or the account is locked.',
);

@CommandHandler(RecoverPassword)
export class RecoverPasswordHandler implements ICommandHandler<RecoverPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly guard: Guard,
    private readonly chooser: Chooser,
  ) {}

  async execute({ context, input }: RecoverPassword): Promise<Expiry> {
    const { linkId, account, needsAnswers } = await followRecoveryLink(this.ledger, input.token);
    if (needsAnswers) {
      const test = this.guard.answers(context, account.accountName, input.answers);
      await refusingAs(WRONG_ANSWERS.refusal, test);
    }
    return this.chooser.choose(asOwner(context, account.accountName), {
      account,
      authority: { by: 'recovery', linkId, answered: needsAnswers },
      newPassword: input.newPassword,
    });
  }
}

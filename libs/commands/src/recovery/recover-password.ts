import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { refuse } from '@passledger/domain';
import { asOwner, followRecoveryLink, Ledger } from '@passledger/ledger';
import type { Answer } from '../credentials/answers';
import type { Expiry } from '../credentials/expiry-reply';
import { PasswordChanger } from '../credentials/password-changer';
import { refusingAs, SecretChecker } from '../credentials/secret-checker';
import type { Marked } from '../credentials/sources';

@SentBy('anyone')
export class RecoverPassword extends PassledgerCommand<
  { token: string; answers: readonly Answer[]; newPassword: string },
  Expiry & Marked
> {}

const WRONG_ANSWERS = refuse(
  'invalid-credentials',
  'The answers are wrong, or locked for a while.',
);

@CommandHandler(RecoverPassword)
export class RecoverPasswordHandler implements ICommandHandler<RecoverPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly guard: SecretChecker,
    private readonly chooser: PasswordChanger,
  ) {}

  async execute({ context, input }: RecoverPassword): Promise<Expiry & Marked> {
    const { linkId, account, needsAnswers } = await followRecoveryLink(this.ledger, input.token);
    if (needsAnswers) {
      const test = this.guard.answers(context, account.accountName, input.answers, linkId);
      await refusingAs(WRONG_ANSWERS.refusal, test);
    }
    return this.chooser.choose(asOwner(context, account.accountName), {
      account,
      authority: { by: 'recovery', linkId, answered: needsAnswers },
      newPassword: input.newPassword,
    });
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { choosePassword, refuse } from '@passledger/domain';
import { asOwner, followRecoveryLink, Ledger } from '@passledger/ledger';
import type { Answer } from '../credentials/answers';
import type { Expiry } from '../credentials/expiry-reply';
import { PasswordChanger } from '../credentials/password-changer';
import { SecretChecker } from '../credentials/secret-checker';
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
    private readonly secretChecker: SecretChecker,
    private readonly passwordChanger: PasswordChanger,
  ) {}

  async execute({ context, input }: RecoverPassword): Promise<Expiry & Marked> {
    const { linkId, account, needsAnswers } = await followRecoveryLink(this.ledger, input.token);
    const authority = { by: 'recovery', linkId, answered: needsAnswers } as const;
    const history = await this.ledger.policies.history();
    if (needsAnswers) {
      // Whether the decider refuses does not depend on the new password, which has no hash yet.
      const choice = { authority, hashId: '', systemMaxAgeDays: null, fallsShort: false };
      await this.secretChecker.answers(context, account.accountName, {
        answers: input.answers,
        linkId,
        decide: (current, now) => choosePassword(current, choice, history, now),
        ifWrong: WRONG_ANSWERS.refusal,
      });
    }
    const owner = asOwner(context, account.accountName);
    return this.passwordChanger.choose(
      owner,
      { account, authority, newPassword: input.newPassword },
      history,
    );
  }
}

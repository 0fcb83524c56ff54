import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import type { Expiry } from '../credentials/expiry-reply';
import { PasswordChanger } from '../credentials/password-changer';
import { PasswordReview } from '../credentials/password-review';
import { SecretChecker } from '../credentials/secret-checker';
import type { Marked } from '../credentials/sources';
import { confirmPassword, type Confirmation } from './confirm-password';
import { Sessions } from './sessions';

export interface Chosen extends Expiry, Marked {
  /** The session's new token, if it is a cookie. */
  readonly token?: string;
}

/** Sets a new password in the portal, whether the old one is issued, expired or still valid. */
@SentBy('owner')
export class ChoosePassword extends PassledgerCommand<
  Confirmation & { newPassword: string },
  Chosen
> {}

@CommandHandler(ChoosePassword)
export class ChoosePasswordHandler implements ICommandHandler<ChoosePassword> {
  constructor(
    private readonly checker: SecretChecker,
    private readonly passwordReview: PasswordReview,
    private readonly changer: PasswordChanger,
    private readonly sessions: Sessions,
  ) {}

  async execute({ context, input }: ChoosePassword): Promise<Chosen> {
    const { session, newPassword } = input;
    const confirmed = session.pending.includes('change-password')
      ? undefined
      : await confirmPassword(this.checker, context, input);
    const request = {
      account: session.account,
      authority: { by: 'session', epoch: session.epoch } as const,
      newPassword,
      currentPassword: confirmed?.currentPassword,
      fallsShort:
        confirmed && (await this.passwordReview.isOutdated(confirmed, confirmed.currentPassword)),
    };
    const history = confirmed?.history ?? session.policyHistory;
    const reply = await this.changer.choose(context, request, history);
    return { ...reply, token: await this.sessions.carryOver(session) };
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import type { Expiry } from '../credentials/expiry-reply';
import { PasswordChanger, type Change } from '../credentials/password-changer';

/** Also the reset after expiry (clause 29), which differs only in what the log says. */
@SentBy('verifier')
export class ChangePassword extends PassledgerCommand<Change, Expiry> {}

@CommandHandler(ChangePassword)
export class ChangePasswordHandler implements ICommandHandler<ChangePassword> {
  constructor(private readonly passwordChanger: PasswordChanger) {}

  execute({ context, input }: ChangePassword): Promise<Expiry> {
    return this.passwordChanger.change(context, input);
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { WRONG_CREDENTIALS } from '@passledger/domain';
import { Chooser } from '../credentials/chooser';
import type { Expiry } from '../credentials/expiry-reply';
import { Guard, refusingAs } from '../credentials/guard';
import { Upkeep } from '../credentials/upkeep';

/** Also the reset after expiry (clause 29), which differs only in what the log says. */
@SentBy('verifier')
export class ChangePassword extends PassledgerCommand<
  { accountName: string; currentPassword: string; newPassword: string },
  Expiry
> {}

@CommandHandler(ChangePassword)
export class ChangePasswordHandler implements ICommandHandler<ChangePassword> {
  constructor(
    private readonly guard: Guard,
    private readonly upkeep: Upkeep,
    private readonly chooser: Chooser,
  ) {}

  execute(command: ChangePassword): Promise<Expiry> {
    return refusingAs(WRONG_CREDENTIALS.refusal, this.change(command));
  }

  private async change({ context, input }: ChangePassword): Promise<Expiry> {
    const { accountName, currentPassword, newPassword } = input;
    const { loaded, secretId } = await this.guard.password(context, accountName, currentPassword);
    return this.chooser.choose(context, {
      account: loaded.state,
      authority: { by: 'password', passwordId: secretId },
      currentPassword,
      newPassword,
      fallsShort: await this.upkeep.isOutdated(loaded, currentPassword),
    });
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Guard } from '../checks/guard';
import { Upkeep } from '../checks/upkeep';
import { PassledgerCommand } from '../passledger-command';
import { Chooser } from './chooser';
import type { Expiry } from './expiry-reply';

/** Also the reset after expiry (clause 29), which differs only in what the log says. */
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

  async execute({ context, input }: ChangePassword): Promise<Expiry> {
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

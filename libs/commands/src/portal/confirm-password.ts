import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Guard } from '../credentials/guard';
import { requireCurrentPassword, type Session } from './sessions';

/** Asked before a grave act, so that an unattended session is not enough for it. */
@SentBy('owner')
export class ConfirmPassword extends PassledgerCommand<{
  session: Session;
  currentPassword?: string;
}> {}

@CommandHandler(ConfirmPassword)
export class ConfirmPasswordHandler implements ICommandHandler<ConfirmPassword> {
  constructor(private readonly guard: Guard) {}

  async execute({ context, input }: ConfirmPassword): Promise<undefined> {
    await this.guard.password(
      context,
      input.session.accountName,
      requireCurrentPassword(input.currentPassword),
    );
    return undefined;
  }
}

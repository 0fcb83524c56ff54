import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Chooser, type Change } from '../credentials/chooser';
import type { Expiry } from '../credentials/expiry-reply';

/** Also the reset after expiry (clause 29), which differs only in what the log says. */
@SentBy('verifier')
export class ChangePassword extends PassledgerCommand<Change, Expiry> {}

@CommandHandler(ChangePassword)
export class ChangePasswordHandler implements ICommandHandler<ChangePassword> {
  constructor(private readonly chooser: Chooser) {}

  execute({ context, input }: ChangePassword): Promise<Expiry> {
    return this.chooser.change(context, input);
  }
}

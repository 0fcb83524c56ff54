import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Sessions, type Session } from './sessions';

@SentBy('owner')
export class SignOut extends PassledgerCommand<{ session: Session }> {}

@CommandHandler(SignOut)
export class SignOutHandler implements ICommandHandler<SignOut> {
  constructor(private readonly sessions: Sessions) {}

  async execute({ input }: SignOut): Promise<undefined> {
    await this.sessions.end(input.session);
    return undefined;
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand } from '../passledger-command';
import { Sessions, type Session } from './sessions';

export class SignOut extends PassledgerCommand<{ session: Session }> {}

@CommandHandler(SignOut)
export class SignOutHandler implements ICommandHandler<SignOut> {
  constructor(private readonly sessions: Sessions) {}

  async execute({ input }: SignOut): Promise<undefined> {
    await this.sessions.end(input.session);
    return undefined;
  }
}

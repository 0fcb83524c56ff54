import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Replacer } from './replacer';

@SentBy('security')
export class ReplaceGroupPassword extends PassledgerCommand<{ name: string }> {}

@CommandHandler(ReplaceGroupPassword)
export class ReplaceGroupPasswordHandler implements ICommandHandler<ReplaceGroupPassword> {
  constructor(private readonly replacer: Replacer) {}

  execute({ context, input }: ReplaceGroupPassword): Promise<undefined> {
    return this.replacer.replace(context, input.name, { reason: 'requested' });
  }
}

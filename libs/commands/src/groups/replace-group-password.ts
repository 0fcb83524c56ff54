import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { GroupPasswordReplacer } from './group-password-replacer';

@SentBy('security')
export class ReplaceGroupPassword extends PassledgerCommand<{ name: string }> {}

@CommandHandler(ReplaceGroupPassword)
export class ReplaceGroupPasswordHandler implements ICommandHandler<ReplaceGroupPassword> {
  constructor(private readonly replacer: GroupPasswordReplacer) {}

  execute({ context, input }: ReplaceGroupPassword): Promise<undefined> {
    return this.replacer.replace(context, input.name, { reason: 'requested' });
  }
}

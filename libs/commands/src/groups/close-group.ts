import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { closeGroup, groups } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

@SentBy('admin')
export class CloseGroup extends PassledgerCommand<{ name: string }> {}

@CommandHandler(CloseGroup)
export class CloseGroupHandler implements ICommandHandler<CloseGroup> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: CloseGroup): Promise<undefined> {
    return this.ledger.run(groups, input.name, context, { decide: closeGroup });
  }
}

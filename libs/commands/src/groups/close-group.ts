import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { closeGroup, groups } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { PassledgerCommand } from '../passledger-command';

export class CloseGroup extends PassledgerCommand<{ name: string }> {}

@CommandHandler(CloseGroup)
export class CloseGroupHandler implements ICommandHandler<CloseGroup> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: CloseGroup): Promise<undefined> {
    return this.ledger.run(groups, input.name, context, { decide: closeGroup });
  }
}

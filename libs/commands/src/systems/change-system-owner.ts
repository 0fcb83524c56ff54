import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { changeSystemOwner, systems, type SystemOwner } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { requireOwner } from './owner';

@SentBy('admin')
export class ChangeSystemOwner extends PassledgerCommand<{ name: string; owner: SystemOwner }> {}

@CommandHandler(ChangeSystemOwner)
export class ChangeSystemOwnerHandler implements ICommandHandler<ChangeSystemOwner> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: ChangeSystemOwner): Promise<undefined> {
    await requireOwner(this.ledger, input.owner);
    return this.ledger.run(systems, input.name, context, {
      decide: (system) => changeSystemOwner(system, input.owner),
    });
  }
}

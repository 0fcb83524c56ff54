import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { registerSystem, systems, type Requirements, type SystemOwner } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { requireOwner } from './owner';

@SentBy('admin')
export class RegisterSystem extends PassledgerCommand<
  { name: string; owner: SystemOwner; requirements: Requirements },
  { name: string }
> {}

@CommandHandler(RegisterSystem)
export class RegisterSystemHandler implements ICommandHandler<RegisterSystem> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: RegisterSystem): Promise<{ name: string }> {
    await requireOwner(this.ledger, input.owner);
    const policy = await this.ledger.policies.inForce();
    return this.ledger.run(systems, input.name, context, {
      decide: (system) => registerSystem(system, input, policy),
      reply: () => ({ name: input.name }),
    });
  }
}

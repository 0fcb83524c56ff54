import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { setSystemRequirements, systems, type Requirements } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

@SentBy('system-owner')
export class SetSystemRequirements extends PassledgerCommand<{
  name: string;
  requirements: Requirements;
}> {}

@CommandHandler(SetSystemRequirements)
export class SetSystemRequirementsHandler implements ICommandHandler<SetSystemRequirements> {
  constructor(private readonly ledger: Ledger) {}

  async execute({
    context,
    input: { name, requirements },
  }: SetSystemRequirements): Promise<undefined> {
    const policy = await this.ledger.policies.inForce();
    return this.ledger.run(systems, name, context, {
      decide: (system) =>
        setSystemRequirements(system, { actor: context.actor, requirements }, policy),
    });
  }
}

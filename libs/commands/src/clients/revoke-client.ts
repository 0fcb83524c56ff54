import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { clients, revokeClient } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

@SentBy('admin')
export class RevokeClient extends PassledgerCommand<{ id: string }> {}

@CommandHandler(RevokeClient)
export class RevokeClientHandler implements ICommandHandler<RevokeClient> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: RevokeClient): Promise<undefined> {
    return this.ledger.run(clients, input.id, context, { decide: revokeClient });
  }
}

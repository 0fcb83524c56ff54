import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { clients, setClientAddressRanges } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { PassledgerCommand } from '../passledger-command';

export class SetClientAddressRanges extends PassledgerCommand<{
  id: string;
  addressRanges: readonly string[] | null;
}> {}

@CommandHandler(SetClientAddressRanges)
export class SetClientAddressRangesHandler implements ICommandHandler<SetClientAddressRanges> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: SetClientAddressRanges): Promise<undefined> {
    return this.ledger.run(clients, input.id, context, {
      decide: (client) => setClientAddressRanges(client, input.addressRanges),
    });
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { clients, setClientAddressRanges } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

@SentBy('admin')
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

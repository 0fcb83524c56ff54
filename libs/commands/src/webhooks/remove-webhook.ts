import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { removeWebhook, webhooks } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

@SentBy('admin')
export class RemoveWebhook extends PassledgerCommand<{ id: string }> {}

@CommandHandler(RemoveWebhook)
export class RemoveWebhookHandler implements ICommandHandler<RemoveWebhook> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: RemoveWebhook): Promise<undefined> {
    return this.ledger.run(webhooks, input.id, context, { decide: removeWebhook });
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { resumeWebhook, webhooks } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { requireDeliveryState } from '@passledger/webhooks';

@SentBy('admin')
export class ResumeWebhook extends PassledgerCommand<{ id: string }> {}

@CommandHandler(ResumeWebhook)
export class ResumeWebhookHandler implements ICommandHandler<ResumeWebhook> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input: { id } }: ResumeWebhook): Promise<undefined> {
    return this.ledger.run(webhooks, id, context, {
      loadRelated: () => requireDeliveryState(this.ledger, id),
      decide: (webhook, _, { progress }) => resumeWebhook(webhook, progress),
    });
  }
}

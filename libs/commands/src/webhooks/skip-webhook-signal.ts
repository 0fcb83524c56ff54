import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { skipWebhookSignal, webhooks } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { Projector } from '@passledger/projections';
import { oldestWaitingSignal, requireDeliveryState } from '@passledger/webhooks';

/** Gives up on the oldest signal that is waiting, so that those behind it can be delivered. */
@SentBy('admin')
export class SkipWebhookSignal extends PassledgerCommand<{ id: string; signalId: string }> {}

@CommandHandler(SkipWebhookSignal)
export class SkipWebhookSignalHandler implements ICommandHandler<SkipWebhookSignal> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  execute({ context, input: { id, signalId } }: SkipWebhookSignal): Promise<undefined> {
    return this.ledger.run(webhooks, id, context, {
      loadRelated: async () => {
        const state = await requireDeliveryState(this.ledger, id);
        const oldest = await this.projector.read((tables) => oldestWaitingSignal(tables, state));
        return { epoch: state.webhook.epoch, oldest };
      },
      decide: (webhook, _, next) => skipWebhookSignal(webhook, signalId, next),
    });
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { replayWebhook, webhooks, type Instant } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { Projector } from '@passledger/projections';
import { cursorForReplay, requireDeliveryState } from '@passledger/webhooks';

/** Delivers every signal from a time on. Older signals that are still waiting are not skipped. */
@SentBy('admin')
export class ReplayWebhook extends PassledgerCommand<{ id: string; since: Instant }> {}

@CommandHandler(ReplayWebhook)
export class ReplayWebhookHandler implements ICommandHandler<ReplayWebhook> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  execute({ context, input: { id, since } }: ReplayWebhook): Promise<undefined> {
    return this.ledger.run(webhooks, id, context, {
      loadRelated: async () => {
        const state = await requireDeliveryState(this.ledger, id);
        const cursor = await this.projector.read((tables) => cursorForReplay(tables, state, since));
        return { epoch: state.webhook.epoch, cursor };
      },
      decide: (webhook, _, start) => replayWebhook(webhook, since, start),
    });
  }
}

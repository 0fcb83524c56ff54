import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { overlapEndOf, replaceWebhookSecret, webhooks, type Instant } from '@passledger/domain';
import { Ledger, pendingSecret } from '@passledger/ledger';
import { newWebhookSecret } from '@passledger/webhooks';

export interface ReplacedWebhookSecret {
  /** No query gives it again. */
  readonly secret: string;
  /** Until then, each delivery is also signed with the former secret. */
  readonly overlapEndsAt: Instant;
}

@SentBy('admin')
export class ReplaceWebhookSecret extends PassledgerCommand<
  { id: string },
  ReplacedWebhookSecret
> {}

@CommandHandler(ReplaceWebhookSecret)
export class ReplaceWebhookSecretHandler implements ICommandHandler<ReplaceWebhookSecret> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: ReplaceWebhookSecret): Promise<ReplacedWebhookSecret> {
    const secret = newWebhookSecret();
    const entry = pendingSecret('webhook-secret', () => ({ secret }));
    const reply = await this.ledger.run(webhooks, input.id, context, {
      pendingSecrets: [entry],
      decide: (webhook, now) => replaceWebhookSecret(webhook, entry.id, now),
      reply: ({ now }) => ({ overlapEndsAt: overlapEndOf(now) }),
    });
    return { secret, ...reply };
  }
}

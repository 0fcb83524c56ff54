import { randomUUID } from 'node:crypto';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  explainWebhookFailure,
  testWebhook,
  webhooks,
  type WebhookFailure,
} from '@passledger/domain';
import { Ledger, retryIfStale } from '@passledger/ledger';
import { readEndpoint, requireDeliveryState, WebhookSender } from '@passledger/webhooks';

export interface WebhookTestResult {
  readonly delivered: boolean;
  readonly failure: (WebhookFailure & { readonly why: string }) | null;
}

/** Sends a `webhook.test` message at once, ahead of any backlog. It is never tried again. */
@SentBy('admin')
export class TestWebhook extends PassledgerCommand<{ id: string }, WebhookTestResult> {}

@CommandHandler(TestWebhook)
export class TestWebhookHandler implements ICommandHandler<TestWebhook> {
  constructor(
    private readonly ledger: Ledger,
    private readonly sender: WebhookSender,
  ) {}

  async execute({ context, input: { id } }: TestWebhook): Promise<WebhookTestResult> {
    const { ledger } = this;
    const message = { id: randomUUID(), type: 'webhook.test', data: {} };
    const timestamp = await ledger.run(webhooks, id, context, {
      decide: (webhook) => testWebhook(webhook, message.id),
      reply: ({ now }) => now,
    });
    const endpoint = await retryIfStale(async () =>
      readEndpoint(ledger, await requireDeliveryState(ledger, id)),
    );
    const { failure } = await this.sender.send(endpoint, { ...message, timestamp });
    return {
      delivered: !failure,
      failure: failure && { ...failure, why: explainWebhookFailure(failure) },
    };
  }
}

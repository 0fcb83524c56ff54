import { randomUUID } from 'node:crypto';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { createWebhook, startingProgress, webhooks, type SignalType } from '@passledger/domain';
import { Ledger, pendingSecret, Refused } from '@passledger/ledger';
import { idsOf, lastSignalCursor, Projector } from '@passledger/projections';
import { newWebhookSecret, WebhookSender } from '@passledger/webhooks';

export interface NewWebhook {
  readonly name: string;
  readonly url: string;
  readonly types?: readonly SignalType[];
}

export interface CreatedWebhook {
  readonly id: string;
  /** No query gives it again. */
  readonly secret: string;
}

/** The webhook receives the signals that come after it is created. A replay brings earlier ones. */
@SentBy('admin')
export class CreateWebhook extends PassledgerCommand<NewWebhook, CreatedWebhook> {}

@CommandHandler(CreateWebhook)
export class CreateWebhookHandler implements ICommandHandler<CreateWebhook> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly sender: WebhookSender,
  ) {}

  async execute({ context, input }: CreateWebhook): Promise<CreatedWebhook> {
    const detail = this.sender.hosts.objectionTo(input.url);
    if (detail) throw new Refused({ code: 'invalid-request', detail, field: 'url' });

    const { others, cursor } = await this.projector.read((tables) => ({
      others: idsOf(tables, webhooks).length,
      cursor: lastSignalCursor(tables),
    }));
    const [id, secret, { href, host }] = [randomUUID(), newWebhookSecret(), new URL(input.url)];
    const entries = {
      url: pendingSecret('webhook-url', () => ({ url: href })),
      secret: pendingSecret('webhook-secret', () => ({ secret })),
      progress: pendingSecret('webhook-progress', () => startingProgress(cursor)),
    };
    const registration = {
      name: input.name,
      host,
      types: input.types ? [...new Set(input.types)] : null,
      urlId: entries.url.id,
      secretId: entries.secret.id,
      progressId: entries.progress.id,
    };
    await this.ledger.run(webhooks, id, context, {
      pendingSecrets: Object.values(entries),
      decide: (webhook) => createWebhook(webhook, registration, others),
      reply: () => ({ id }),
    });
    return { id, secret };
  }
}

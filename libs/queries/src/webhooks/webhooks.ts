import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  explainWebhookFailure,
  NO_SUCH_WEBHOOK,
  parseStream,
  webhooks,
  type Instant,
  type PauseReason,
  type SignalType,
  type WebhookFailure,
} from '@passledger/domain';
import { Refused, retryIfStale, type Ledger } from '@passledger/ledger';
import type { Page, PageRequest, Projector } from '@passledger/projections';
import { countWaitingSignals, loadDeliveryState, oldestWaitingSignal } from '@passledger/webhooks';
import { directoryPage } from '../directory-page';
import { ReadModelHandler } from '../read-model-handler';

export const WEBHOOK_STATES = ['active', 'failing', 'paused'] as const;

export interface WebhookSummary {
  readonly id: string;
  readonly name: string;
  readonly url: string;
  readonly types: readonly SignalType[] | null;
  readonly state: (typeof WEBHOOK_STATES)[number];
  readonly pauseReason: PauseReason | null;
  /** How many signals have not been delivered yet. */
  readonly waiting: number;
  /** The oldest of them, which is the one that a skip may name. */
  readonly nextSignal: { id: string; type: SignalType; timestamp: Instant } | null;
  readonly nextAttemptAt: Instant | null;
  readonly lastDeliveredAt: Instant | null;
  /** It stays after a later success. */
  readonly lastFailure: (WebhookFailure & { at: Instant; signalId: string; why: string }) | null;
}

async function summarise(
  ledger: Ledger,
  projector: Projector,
  id: string,
): Promise<WebhookSummary | undefined> {
  const state = await loadDeliveryState(ledger, id);
  if (!state) return undefined;
  const { name, types, paused, urlId } = state.webhook;
  const { retry, lastDeliveredAt, lastFailure } = state.progress;
  const { url } = await ledger.secrets.read('webhook-url', state.stream, urlId);
  const { waiting, next } = await projector.read((tables) => ({
    waiting: countWaitingSignals(tables, state),
    next: oldestWaitingSignal(tables, state),
  }));
  return {
    id,
    name,
    url,
    types,
    state: paused ? 'paused' : retry ? 'failing' : 'active',
    pauseReason: paused,
    waiting,
    nextSignal: next ? { id: next.id, type: next.type, timestamp: next.timestamp } : null,
    nextAttemptAt: retry && !paused ? retry.dueAt : null,
    lastDeliveredAt,
    lastFailure: lastFailure && { ...lastFailure, why: explainWebhookFailure(lastFailure) },
  };
}

@SentBy('admin')
export class GetWebhook extends PassledgerQuery<{ id: string }, WebhookSummary> {}

@QueryHandler(GetWebhook)
export class GetWebhookHandler extends ReadModelHandler<GetWebhook> {
  async execute({ input: { id } }: GetWebhook): Promise<WebhookSummary> {
    const summary = await retryIfStale(() => summarise(this.ledger, this.projector, id));
    if (!summary) throw new Refused(NO_SUCH_WEBHOOK.refusal);
    return summary;
  }
}

@SentBy('admin')
export class ListWebhooks extends PassledgerQuery<PageRequest, Page<WebhookSummary>> {}

@QueryHandler(ListWebhooks)
export class ListWebhooksHandler extends ReadModelHandler<ListWebhooks> {
  execute({ input: page }: ListWebhooks): Promise<Page<WebhookSummary>> {
    return directoryPage(this, webhooks, page, ({ stream }) =>
      retryIfStale(() => summarise(this.ledger, this.projector, parseStream(stream).id)),
    );
  }
}

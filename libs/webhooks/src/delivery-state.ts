import { isDeepStrictEqual } from 'node:util';
import {
  currentProgress,
  NO_SUCH_WEBHOOK,
  signingSecretsOf,
  webhooks,
  type Instant,
  type OpenWebhook,
  type WebhookProgress,
} from '@passledger/domain';
import { Refused, retryIfStale, type Ledger } from '@passledger/ledger';
import type { Endpoint } from './sender';

/** A webhook as its events describe it, with the progress that the vault holds for it. */
export interface DeliveryState {
  readonly stream: string;
  readonly now: Instant;
  readonly webhook: OpenWebhook;
  readonly progress: WebhookProgress;
  /** Stores new progress, unless another instance has done so since this state was read. */
  readonly save: (progress: WebhookProgress) => Promise<boolean>;
}

/** Resolves to undefined if there is no such webhook, or it has been removed. */
export function loadDeliveryState(ledger: Ledger, id: string): Promise<DeliveryState | undefined> {
  return retryIfStale(async () => {
    const { stream, now, state: webhook } = await ledger.load(webhooks, id);
    if (webhook.status !== 'open') return undefined;
    const stored = await ledger.secrets.read('webhook-progress', stream, webhook.progressId);
    const save = (next: WebhookProgress): Promise<boolean> =>
      ledger.secrets.revise('webhook-progress', stream, webhook.progressId, (present) =>
        isDeepStrictEqual(present, stored) ? next : undefined,
      );
    return { stream, now, webhook, progress: currentProgress(webhook, stored), save };
  });
}

export async function requireDeliveryState(ledger: Ledger, id: string): Promise<DeliveryState> {
  const state = await loadDeliveryState(ledger, id);
  if (!state) throw new Refused(NO_SUCH_WEBHOOK.refusal);
  return state;
}

export async function readEndpoint(
  { secrets: vault }: Ledger,
  { stream, now, webhook }: DeliveryState,
): Promise<Endpoint> {
  const [{ url }, ...entries] = await Promise.all([
    vault.read('webhook-url', stream, webhook.urlId),
    ...signingSecretsOf(webhook, now).map((id) => vault.read('webhook-secret', stream, id)),
  ]);
  return { url, secrets: entries.map(({ secret }) => secret) };
}

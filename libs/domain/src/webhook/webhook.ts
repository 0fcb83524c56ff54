import type { Aggregate } from '../decider';
import { defineEvent, type EventOf, type Instant, type VaultId } from '../envelope';
import type { SignalType } from '../signals';
import { passed } from '../time';

/** A cursor of the signals. Those after it are still to be delivered. */
export type WebhookCursor = string;

export type PauseReason = 'gone' | 'failing';

export interface WebhookRegistration {
  name: string;
  /** The host and port that it calls. The rest of a URL may hold a token, so it is in the vault. */
  host: string;
  /** Null for every type, including those of later releases. */
  types: readonly SignalType[] | null;
  urlId: VaultId;
  secretId: VaultId;
  /** The vault entry that says how far delivery has come. It is updated in place. */
  progressId: VaultId;
}

export const WEBHOOK_EVENTS = {
  WebhookCreated: defineEvent<WebhookRegistration>(),
  WebhookTestRequested: defineEvent<{ messageId: string }>(),
  WebhookSecretReplaced: defineEvent<{ secretId: VaultId; overlapEndsAt: Instant }>(),
  WebhookPaused: defineEvent<{ reason: PauseReason }>(),
  WebhookResumed: defineEvent(),
  WebhookSignalSkipped: defineEvent<{ signalId: string; cursor: WebhookCursor }>(),
  WebhookReplayRequested: defineEvent<{ since: Instant; cursor: WebhookCursor }>(),
  WebhookRemoved: defineEvent(),
};
export type WebhookEvent = EventOf<typeof WEBHOOK_EVENTS>;

export interface OpenWebhook extends Readonly<WebhookRegistration> {
  readonly status: 'open';
  readonly paused: PauseReason | null;
  /** The secret before this one, which also signs until the overlap ends. */
  readonly former: { readonly secretId: VaultId; readonly until: Instant } | null;
  /** Counts the resumptions, skips and replays. Each of them makes delivery start afresh. */
  readonly epoch: number;
  /** Where the latest skip or replay put the cursor, and the epoch that this began. */
  readonly moved: { readonly cursor: WebhookCursor; readonly epoch: number } | null;
}

export type Webhook =
  | { readonly status: 'absent' }
  | OpenWebhook
  | { readonly status: 'removed'; readonly name: string; readonly host: string };

export const webhooks: Aggregate<Webhook, WebhookEvent> = {
  category: 'webhook',
  initial: { status: 'absent' },
  evolve(webhook, event) {
    if (event.type === 'WebhookCreated') {
      return { ...event.data, status: 'open', paused: null, former: null, epoch: 0, moved: null };
    }
    if (webhook.status !== 'open') return webhook;
    const epoch = webhook.epoch + 1;
    switch (event.type) {
      case 'WebhookTestRequested':
        return webhook;
      case 'WebhookSecretReplaced': {
        const former = { secretId: webhook.secretId, until: event.data.overlapEndsAt };
        return { ...webhook, secretId: event.data.secretId, former };
      }
      case 'WebhookPaused':
        return { ...webhook, paused: event.data.reason };
      case 'WebhookResumed':
        return { ...webhook, epoch, paused: null };
      case 'WebhookSignalSkipped':
      case 'WebhookReplayRequested':
        return { ...webhook, epoch, moved: { cursor: event.data.cursor, epoch } };
      case 'WebhookRemoved':
        return { status: 'removed', name: webhook.name, host: webhook.host };
    }
  },
  secretsOf(webhook) {
    if (webhook.status !== 'open') return [];
    const { urlId, secretId, progressId, former } = webhook;
    return [urlId, secretId, progressId, ...(former ? [former.secretId] : [])];
  },
};

/** The secrets that sign a delivery at this time, newest first. */
export function signingSecretsOf({ secretId, former }: OpenWebhook, now: Instant): VaultId[] {
  return former && !passed(former.until, now) ? [secretId, former.secretId] : [secretId];
}

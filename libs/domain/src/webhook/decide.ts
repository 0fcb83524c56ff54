import { record, refuse, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import { after, DAY } from '../time';
import { reasonToPause, type WebhookProgress } from './progress';
import type { Webhook, WebhookCursor, WebhookEvent, WebhookRegistration } from './webhook';

/** Each webhook has a background job and a connection of its own. */
export const MAX_WEBHOOKS = 100;

export const NO_SUCH_WEBHOOK = refuse('not-found', 'There is no such webhook.');

/** What was read of a webhook's delivery is out of date, so nothing may be decided from it. */
const OVERTAKEN = refuse('overloaded', 'Someone else has just changed this webhook. Try again.', {
  retryAfterSeconds: 1,
});

export function createWebhook(
  webhook: Webhook,
  data: WebhookRegistration,
  others: number,
): Decision<WebhookEvent> {
  if (webhook.status !== 'absent') return refuse('already-exists', 'The webhook exists.');
  if (others >= MAX_WEBHOOKS) {
    return refuse('invalid-request', `There can be at most ${MAX_WEBHOOKS} webhooks.`);
  }
  return record({ type: 'WebhookCreated', data });
}

export function testWebhook(webhook: Webhook, messageId: string): Decision<WebhookEvent> {
  if (webhook.status !== 'open') return NO_SUCH_WEBHOOK;
  return record({ type: 'WebhookTestRequested', data: { messageId } });
}

/** A replaced secret signs for one more day, so that the receiver can change over. */
export function overlapEndOf(replacedAt: Instant): Instant {
  return after(replacedAt, DAY);
}

export function replaceWebhookSecret(
  webhook: Webhook,
  secretId: VaultId,
  now: Instant,
): Decision<WebhookEvent> {
  if (webhook.status !== 'open') return NO_SUCH_WEBHOOK;
  const overlapEndsAt = overlapEndOf(now);
  return record({ type: 'WebhookSecretReplaced', data: { secretId, overlapEndsAt } });
}

/** Failures from before an administrator's latest act are no reason to pause. */
export function pauseWebhook(webhook: Webhook, progress: WebhookProgress): Decision<WebhookEvent> {
  const reason = reasonToPause(progress);
  if (webhook.status !== 'open' || webhook.paused || webhook.epoch !== progress.epoch || !reason) {
    return record();
  }
  return record({ type: 'WebhookPaused', data: { reason } });
}

/** For a webhook that is waiting to retry, this ends the wait. */
export function resumeWebhook(
  webhook: Webhook,
  { retry }: WebhookProgress,
): Decision<WebhookEvent> {
  if (webhook.status !== 'open') return NO_SUCH_WEBHOOK;
  return webhook.paused || retry ? record({ type: 'WebhookResumed', data: {} }) : record();
}

/** The caller names the signal, so that a repeated or late request cannot skip another one. */
export function skipWebhookSignal(
  webhook: Webhook,
  signalId: string,
  { epoch, oldest }: { epoch: number; oldest?: { id: string; cursor: WebhookCursor } },
): Decision<WebhookEvent> {
  if (webhook.status !== 'open') return NO_SUCH_WEBHOOK;
  if (webhook.epoch !== epoch) return OVERTAKEN;
  if (oldest?.id !== signalId) {
    const detail = 'Only the oldest signal that is waiting can be skipped, and this is not it.';
    return refuse('invalid-request', detail, { field: 'signalId' });
  }
  return record({ type: 'WebhookSignalSkipped', data: { signalId, cursor: oldest.cursor } });
}

export function replayWebhook(
  webhook: Webhook,
  since: Instant,
  { epoch, cursor }: { epoch: number; cursor: WebhookCursor },
): Decision<WebhookEvent> {
  if (webhook.status !== 'open') return NO_SUCH_WEBHOOK;
  if (webhook.epoch !== epoch) return OVERTAKEN;
  return record({ type: 'WebhookReplayRequested', data: { since, cursor } });
}

export function removeWebhook(webhook: Webhook): Decision<WebhookEvent> {
  if (webhook.status === 'absent') return NO_SUCH_WEBHOOK;
  return webhook.status === 'open' ? record({ type: 'WebhookRemoved', data: {} }) : record();
}

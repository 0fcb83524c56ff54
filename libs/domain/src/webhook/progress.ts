import type { Instant } from '../envelope';
import { after, DAY, HOUR, MINUTE, passed } from '../time';
import type { OpenWebhook, PauseReason, WebhookCursor } from './webhook';

export type WebhookProblem = 'status' | 'timeout' | 'unreachable' | 'not-http' | 'host-not-allowed';

/** Why a receiver did not take a message. It holds no text from the receiver. */
export interface WebhookFailure {
  readonly problem: WebhookProblem;
  /** The HTTP status, if there was an answer. */
  readonly status: number | null;
  /** The code of a network or TLS error, such as `ECONNREFUSED`. */
  readonly errorCode: string | null;
}

/** How far delivery to one endpoint has come. It changes too often to be kept as events. */
export interface WebhookProgress {
  /** The webhook's epoch when this was written. */
  readonly epoch: number;
  readonly cursor: WebhookCursor;
  /** Set for as long as the signal after the cursor keeps failing. */
  readonly retry: Retry | null;
  readonly lastFailure: (WebhookFailure & { at: Instant; signalId: string }) | null;
  readonly lastDeliveredAt: Instant | null;
}

interface Retry {
  readonly failingSince: Instant;
  /** How many steps of the schedule have been used. */
  readonly step: number;
  readonly dueAt: Instant;
  /** The time that the receiver asked us to wait for. Even a start of the service heeds it. */
  readonly notBefore: Instant | null;
}

const SECOND = 1000;
const LONGEST_WAIT = 10 * HOUR;
const FIRST_WAITS = [5 * SECOND, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR];
/** Each wait of the schedule is up to this share longer or shorter. */
const JITTER = 0.1;
const PAUSE_AFTER = 5 * DAY;

export function startingProgress(cursor: WebhookCursor): WebhookProgress {
  return { epoch: 0, cursor, retry: null, lastFailure: null, lastDeliveredAt: null };
}

/**
 * Applies the resumptions, skips and replays that the stored progress has not seen. They are only
 * events, so a crash cannot leave one of them recorded but not carried out.
 */
export function currentProgress(
  { epoch, moved }: OpenWebhook,
  stored: WebhookProgress,
): WebhookProgress {
  if (stored.epoch >= epoch) return stored;
  const cursor = moved && moved.epoch > stored.epoch ? moved.cursor : stored.cursor;
  return { ...stored, epoch, cursor, retry: null };
}

export function afterDelivery(
  progress: WebhookProgress,
  cursor: WebhookCursor,
  now: Instant,
): WebhookProgress {
  return { ...progress, cursor, retry: null, lastDeliveredAt: now };
}

export interface FailedDelivery {
  readonly signalId: string;
  readonly failure: WebhookFailure;
  /** What the answer's `Retry-After` asked for. */
  readonly retryAfterMs?: number;
}

/** Schedules the next attempt. `random` is from 0 to 1, and gives the jitter. */
export function afterFailure(
  progress: WebhookProgress,
  { signalId, failure, retryAfterMs }: FailedDelivery,
  now: Instant,
  random: number,
): WebhookProgress {
  const { failingSince = now, step = 0 } = progress.retry ?? {};
  const scheduled = (FIRST_WAITS[step] ?? LONGEST_WAIT) * (1 + JITTER * (2 * random - 1));
  const asked =
    retryAfterMs === undefined ? 0 : Math.min(Math.max(retryAfterMs, SECOND), LONGEST_WAIT);
  // A receiver that limits our rate is working, so its word replaces the schedule.
  const isThrottled = failure.status === 429 && asked > 0;
  const retry = {
    failingSince,
    step: isThrottled ? step : step + 1,
    dueAt: after(now, isThrottled ? asked : Math.max(scheduled, asked)),
    notBefore: asked > 0 ? after(now, asked) : null,
  };
  return { ...progress, retry, lastFailure: { ...failure, at: now, signalId } };
}

/** Whether the latest failure should be the last until an administrator resumes the webhook. */
export function reasonToPause({ retry, lastFailure }: WebhookProgress): PauseReason | null {
  if (!retry || !lastFailure) return null;
  if (lastFailure.status === 410) return 'gone';
  return passed(after(retry.failingSince, PAUSE_AFTER), lastFailure.at) ? 'failing' : null;
}

export function explainWebhookFailure({ problem, status, errorCode }: WebhookFailure): string {
  switch (problem) {
    case 'status': {
      const isRedirect = status !== null && status >= 300 && status < 400;
      return `The receiver answered ${String(status)}.${isRedirect ? ' Redirects are not followed.' : ''}`;
    }
    case 'timeout':
      return 'The receiver did not answer in time.';
    case 'unreachable':
      return `The connection failed${errorCode ? ` (${errorCode})` : ''}.`;
    case 'not-http':
      return 'The answer was not valid HTTP, or its headers were too large.';
    case 'host-not-allowed':
      return 'PASSLEDGER_WEBHOOK_HOSTS no longer lists the host.';
  }
}

import type { WebhookEvent } from '@passledger/domain';
import type { Causes } from './cause';

const BY_AN_ADMINISTRATOR = { by: ['admin'], needs: [] } as const;

export const WEBHOOK_CAUSES: Causes<WebhookEvent['type']> = {
  WebhookCreated: { ...BY_AN_ADMINISTRATOR, position: 'first' },
  WebhookTestRequested: BY_AN_ADMINISTRATOR,
  WebhookSecretReplaced: BY_AN_ADMINISTRATOR,
  WebhookPaused: { by: ['service'], needs: [] },
  WebhookResumed: BY_AN_ADMINISTRATOR,
  WebhookSignalSkipped: BY_AN_ADMINISTRATOR,
  WebhookReplayRequested: BY_AN_ADMINISTRATOR,
  WebhookRemoved: BY_AN_ADMINISTRATOR,
};

import type { SignalType, WebhookProblem } from '@passledger/domain';
import { WEBHOOK_STATES, type WebhookSummary } from '@passledger/queries';
import type { WebhooksController } from '../routes/webhooks.controller';
import {
  boolean,
  choice,
  instant,
  integer,
  list,
  nullable,
  object,
  openChoice,
  page,
  shownOnce,
  text,
  type Answers,
  type ShapeOf,
} from '../shapes';

const failure = {
  problem: openChoice<WebhookProblem>(),
  status: nullable(integer),
  errorCode: nullable(text),
  why: text,
};

const signalType = openChoice<SignalType>();

const webhook: ShapeOf<WebhookSummary> = object(
  {
    id: text,
    name: text,
    url: text,
    types: nullable(list(signalType)),
    state: choice(WEBHOOK_STATES),
    pauseReason: nullable(choice(['gone', 'failing'])),
    waiting: integer,
    nextSignal: nullable(object({ id: text, type: signalType, timestamp: instant })),
    nextAttemptAt: nullable(instant),
    lastDeliveredAt: nullable(instant),
    lastFailure: nullable(object({ at: instant, signalId: text, ...failure })),
  },
  'Webhook',
);

export const WEBHOOK_ANSWERS: Answers<WebhooksController> = {
  createWebhook: object({ id: text, secret: shownOnce }, 'CreatedWebhook'),
  listWebhooks: page(webhook),
  getWebhook: webhook,
  testWebhook: object(
    { delivered: boolean, failure: nullable(object(failure)) },
    'WebhookTestResult',
  ),
  replaceWebhookSecret: object(
    { secret: shownOnce, overlapEndsAt: instant },
    'ReplacedWebhookSecret',
  ),
};

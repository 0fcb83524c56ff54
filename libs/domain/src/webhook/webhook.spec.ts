import {
  afterDelivery,
  afterFailure,
  createWebhook,
  currentProgress,
  DAY,
  HOUR,
  MINUTE,
  pauseWebhook,
  removeWebhook,
  replayWebhook,
  resumeWebhook,
  signingSecretsOf,
  skipWebhookSignal,
  startingProgress,
  webhooks,
  type OpenWebhook,
} from '..';
import { at, given } from '../testing/spec';

const CREATED = {
  type: 'WebhookCreated',
  data: { name: 'LMS', host: 'lms', types: null, urlId: 'u', secretId: 's1', progressId: 'p' },
} as const;
const RESUMED = { type: 'WebhookResumed', data: {} } as const;
const SKIPPED = { type: 'WebhookSignalSkipped', data: { signalId: 'a', cursor: 'c2' } } as const;
const paused = (reason) => ({ type: 'WebhookPaused', data: { reason } }) as const;
const stateAfter = (...events) => given(webhooks, CREATED, ...events).state as OpenWebhook;

const START = startingProgress('c1');
function fail(progress = START, { status = 500, offset = 0, random = 0.5, ...more }: any = {}) {
  const failure = { problem: 'status', status, errorCode: null } as const;
  return afterFailure(progress, { signalId: 'a', failure, ...more }, at(offset), random);
}

describe('the retry schedule', () => {
  it('waits 5 s, 5 min, 30 min, 2 h, 5 h and then 10 h, and starts over after a delivery', () => {
    let progress = START;
    const waits = [5000, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 10 * HOUR];
    for (const wait of waits) expect((progress = fail(progress)).retry!.dueAt).toBe(at(wait));
    expect(fail(afterDelivery(progress, 'c2', at(0))).retry!.dueAt).toBe(at(5000));
  });

  it('varies each wait by up to a tenth', () => {
    expect([0, 1].map((random) => fail(START, { random }).retry!.dueAt)).toEqual([
      at(4500),
      at(5500),
    ]);
  });

  it.each([
    [429, 2000, 2000],
    [429, 0, 1000],
    [429, -5000, 1000],
    [429, Infinity, 10 * HOUR],
    [429, undefined, 5 * MINUTE],
    [503, 2000, 5 * MINUTE],
    [503, HOUR, HOUR],
  ])('after a second failure, %d with a Retry-After of %s ms, waits %d ms', (...row) => {
    const [status, retryAfterMs, wait] = row;
    expect(fail(fail(), { status, retryAfterMs }).retry!.dueAt).toBe(at(wait));
  });
});

describe('pausing', () => {
  const pause = (progress) => (webhook) => pauseWebhook(webhook, progress);
  const GONE = fail(START, { status: 410 });

  it('follows a 410, or five days of failures', () => {
    const open = given(webhooks, CREATED);
    open.when(pause(GONE)).records(paused('gone'));
    open.when(pause(fail(fail(), { offset: 5 * DAY - 1 }))).records();
    open.when(pause(fail(fail(), { offset: 5 * DAY }))).records(paused('failing'));
  });

  it('happens once, and not for a failure from before a resumption', () => {
    given(webhooks, CREATED, paused('gone')).when(pause(GONE)).records();
    given(webhooks, CREATED, paused('gone'), RESUMED).when(pause(GONE)).records();
  });

  it('is ended by a resumption, which changes nothing for a healthy webhook', () => {
    const resume = (progress) => (webhook) => resumeWebhook(webhook, progress);
    given(webhooks, CREATED, paused('gone')).when(resume(START)).records(RESUMED);
    given(webhooks, CREATED).when(resume(fail())).records(RESUMED);
    given(webhooks, CREATED).when(resume(START)).records();
  });
});

it('moves the cursor once for a skip, and not for a later resumption', () => {
  const skipped = currentProgress(stateAfter(SKIPPED, RESUMED), fail());
  expect(skipped).toMatchObject({ cursor: 'c2', retry: null, lastFailure: { status: 500 } });
  const later = afterDelivery(skipped, 'c3', at(0));
  expect(currentProgress(stateAfter(SKIPPED, RESUMED, RESUMED), later).cursor).toBe('c3');
});

it('skips only the oldest signal, and neither skips nor replays from a stale reading', () => {
  const reading = { epoch: 0, cursor: 'c1', oldest: { id: 'a', cursor: 'c2' } };
  const skip = (id) => (webhook) => skipWebhookSignal(webhook, id, reading);
  given(webhooks, CREATED).when(skip('a')).records(SKIPPED);
  given(webhooks, CREATED).when(skip('b')).refuses('invalid-request', { field: 'signalId' });
  for (const decide of [skip('a'), (webhook) => replayWebhook(webhook, at(0), reading)]) {
    given(webhooks, CREATED, RESUMED).when(decide).refuses('overloaded', { retryAfterSeconds: 1 });
  }
});

it('signs with the former secret until the overlap ends, and with none older', () => {
  const replaced = (secretId) => ({
    type: 'WebhookSecretReplaced',
    data: { secretId, overlapEndsAt: at(DAY) },
  });
  const webhook = stateAfter(replaced('s2'), replaced('s3'));
  expect(signingSecretsOf(webhook, at(DAY - 1))).toEqual(['s3', 's2']);
  expect(signingSecretsOf(webhook, at(DAY))).toEqual(['s3']);
  expect(webhooks.secretsOf(webhook)).not.toContain('s1');
});

it('allows a hundred webhooks, and removes each once', () => {
  const create = (others) => (webhook) => createWebhook(webhook, CREATED.data, others);
  const REMOVED = { type: 'WebhookRemoved', data: {} } as const;
  given(webhooks).when(create(99)).records(CREATED);
  given(webhooks).when(create(100)).refuses('invalid-request');
  given(webhooks).when(removeWebhook).refuses('not-found');
  given(webhooks, CREATED).when(removeWebhook).records(REMOVED);
  given(webhooks, CREATED, REMOVED).when(removeWebhook).records();
});

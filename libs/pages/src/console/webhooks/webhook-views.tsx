import { CreateWebhook, type WebhookTestResult } from '@passledger/commands';
import { SIGNAL_TYPES, type Instant } from '@passledger/domain';
import type { Page } from '@passledger/projections';
import type { WebhookSummary } from '@passledger/queries';
import type { VNode } from 'preact';
import { Checkbox, PostForm, TextField } from '../../components/forms';
import { Badge, Callout, Card, Facts, Secret } from '../../components/messages';
import { When } from '../../components/when';
import { useVisit } from '../../visit';
import { IrreversibleAction } from '../components/irreversible-action';
import { OwnPassword } from '../components/own-password';
import { NextPage, Table } from '../components/table';
import { Action, ConsolePage } from '../console-page';

const BACK = { path: '/console/webhooks', label: 'Webhooks' };

const PAUSED_BECAUSE = {
  gone: 'Delivery is paused, because the receiver answered 410 Gone.',
  failing: 'Delivery is paused, because it failed for five days.',
};

export function webhookPath(id: string): string {
  return `${BACK.path}/${id}`;
}

function State({ state }: Pick<WebhookSummary, 'state'>): VNode {
  if (state === 'active') return <Badge tone="good">Active</Badge>;
  return state === 'failing' ? (
    <Badge tone="warning">Failing</Badge>
  ) : (
    <Badge tone="bad">Paused</Badge>
  );
}

function LastFailure({ failure }: { failure: WebhookSummary['lastFailure'] }): VNode {
  if (!failure) return <>None</>;
  return (
    <>
      <When at={failure.at} />. {failure.why}
    </>
  );
}

export function WebhooksPage({ items, next }: Page<WebhookSummary>): VNode {
  const { href } = useVisit();
  return (
    <ConsolePage
      title="Webhooks"
      actions={
        <Action sends={CreateWebhook} path={webhookPath('_new')} label="Create a webhook" main />
      }
    >
      <Card>
        <Table
          caption="Webhooks"
          columns={['Webhook', 'State', 'Waiting', 'Host', 'Last failure']}
          rows={items.map(({ id, name, state, waiting, url, lastFailure }) => [
            <a href={href(webhookPath(id))}>{name}</a>,
            <State state={state} />,
            waiting.toLocaleString('en'),
            new URL(url).host,
            <LastFailure failure={lastFailure} />,
          ])}
        />
        <NextPage path={BACK.path} next={next} />
      </Card>
    </ConsolePage>
  );
}

export function NewWebhookPage(): VNode {
  return (
    <ConsolePage title="Create a webhook" back={BACK} narrow>
      <Card>
        <PostForm>
          <TextField name="name" label="Webhook name" required />
          <TextField
            name="url"
            label="URL"
            hint="The operator must have listed its host in PASSLEDGER_WEBHOOK_HOSTS."
            required
          />
          <fieldset>
            <legend>Types of signal</legend>
            <p class="hint">Tick none to receive them all.</p>
            {SIGNAL_TYPES.map((type) => (
              <Checkbox name="types" value={type} label={type} />
            ))}
          </fieldset>
          <OwnPassword />
          <button>Create the webhook</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

interface SecretProps {
  readonly id: string;
  readonly secret: string;
  readonly overlapEndsAt?: Instant;
}

export function WebhookSecretPage({ id, secret, overlapEndsAt }: SecretProps): VNode {
  return (
    <ConsolePage
      title="The webhook's secret"
      back={{ path: webhookPath(id), label: 'the webhook' }}
      narrow
    >
      <Callout tone="warning">Copy it before you leave this page. It is not shown again.</Callout>
      <Card>
        <Secret value={secret} />
        {overlapEndsAt && (
          <p>
            The former secret also signs until <When at={overlapEndsAt} />.
          </p>
        )}
      </Card>
    </ConsolePage>
  );
}

export function WebhookPage({
  webhook,
  test,
}: {
  webhook: WebhookSummary;
  test?: WebhookTestResult;
}): VNode {
  const { state, pauseReason, nextAttemptAt, lastDeliveredAt } = webhook;
  const path = webhookPath(webhook.id);
  return (
    <ConsolePage title={webhook.name} back={BACK} narrow>
      {test && (
        <Callout tone={test.failure ? 'bad' : 'good'}>
          {test.failure ? `The test failed. ${test.failure.why}` : 'The receiver took the test.'}
        </Callout>
      )}
      {pauseReason && (
        <Callout tone="warning">{PAUSED_BECAUSE[pauseReason]} Its signals are kept.</Callout>
      )}
      <Card title="Webhook">
        <Facts
          facts={[
            ['State', <State state={state} />],
            ['Id', webhook.id],
            ['URL', webhook.url],
            ['Types', webhook.types?.join(', ') ?? 'All'],
            ['Waiting', webhook.waiting.toLocaleString('en')],
            nextAttemptAt !== null && ['Next attempt', <When at={nextAttemptAt} />],
            ['Last delivery', lastDeliveredAt ? <When at={lastDeliveredAt} /> : 'None'],
            ['Last failure', <LastFailure failure={webhook.lastFailure} />],
          ]}
        />
        <PostForm action={`${path}/test`}>
          <button class="quiet">Send a test</button>
        </PostForm>
      </Card>
      {state !== 'active' && <Unblock {...webhook} />}
      <Card title="Replay">
        <PostForm action={`${path}/replay`}>
          <TextField name="since" label="Deliver again from this day on" kind="date" required />
          <button>Replay</button>
        </PostForm>
      </Card>
      <Card title="Replace the secret">
        <p class="hint">The present secret also signs for one more day.</p>
        <PostForm action={`${path}/secret`}>
          <OwnPassword />
          <button>Replace the secret</button>
        </PostForm>
      </Card>
      <IrreversibleAction
        action={`${path}/removal`}
        label="Remove the webhook"
        effect="Signals that are waiting will not be delivered."
      />
    </ConsolePage>
  );
}

function Unblock({ id, state, nextSignal }: WebhookSummary): VNode {
  const path = webhookPath(id);
  return (
    <Card title="Get delivery going">
      <PostForm action={`${path}/resume`}>
        <button>{state === 'paused' ? 'Resume' : 'Try again now'}</button>
      </PostForm>
      {nextSignal && (
        <PostForm action={`${path}/skip`}>
          <p>
            The next signal is {nextSignal.type}, of <When at={nextSignal.timestamp} />. Skip it if
            the receiver will never take it.
          </p>
          <input type="hidden" name="signalId" value={nextSignal.id} />
          <button class="quiet">Skip this signal</button>
        </PostForm>
      )}
    </Card>
  );
}

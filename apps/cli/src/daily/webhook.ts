import { AlreadyShownError, type NewWebhook, type Webhook } from '@passledger/client';
import type { Command } from 'commander';
import { connect } from '../connect';
import { commaSeparated, pageSize } from '../flags';
import { labelled, print, printList, when, type JsonFlag } from '../output';

const STORE_IT = 'Store the secret now: it cannot be shown again.';

function webhookCommand(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .argument('<id>', 'its id, from "passledger webhook list"');
}

function lastFailureOf({ lastFailure }: Webhook): string | null {
  return lastFailure && `${when(lastFailure.at)}: ${lastFailure.why}`;
}

/** The service acted, but its answer was lost and a repeat does not show the secret. */
function explainLostSecret(cause: unknown): never {
  if (!(cause instanceof AlreadyShownError)) throw cause;
  const advice = 'Make another with "passledger webhook replace-secret".';
  throw new Error(`The webhook has a new secret, but it was lost on the way. ${advice}`, { cause });
}

export function addWebhook(program: Command): void {
  const webhook = program.command('webhook').description('send signals to other systems');

  webhook
    .command('create')
    .description('create a webhook, and print its secret this once')
    .argument('<name>', 'what the audit log will call it')
    .argument('<url>', 'on a host that PASSLEDGER_WEBHOOK_HOSTS lists')
    .option('--type <type>', 'only signals of this type (repeatable)', commaSeparated)
    .action(async (name: string, url: string, flags: { type?: NewWebhook['types'] } & JsonFlag) => {
      const created = await connect()
        .createWebhook({ name, url, types: flags.type })
        .catch(explainLostSecret);
      const lines = labelled({ Webhook: name, Id: created.id, Secret: created.secret });
      await print(flags, created, ...lines, '', STORE_IT);
    });

  webhook
    .command('list')
    .description("list each webhook's state, backlog and last failure")
    .action((flags: JsonFlag) =>
      printList(flags, connect().listWebhooks({ limit: pageSize() }), {
        ID: ({ id }) => id,
        NAME: ({ name }) => name,
        STATE: ({ state }) => state,
        WAITING: ({ waiting }) => waiting,
        'LAST FAILURE': lastFailureOf,
      }),
    );

  webhookCommand(webhook, 'show', 'show one webhook').action(
    async (id: string, flags: JsonFlag) => {
      const found = await connect().getWebhook(id);
      const { state, pauseReason, nextSignal: next } = found;
      const lines = labelled({
        Webhook: found.name,
        URL: found.url,
        Types: found.types?.join(', ') ?? 'all',
        State: pauseReason ? `${state} (${pauseReason})` : state,
        Waiting: found.waiting,
        'Next signal': next && `${next.id} (${next.type}, ${when(next.timestamp)})`,
        'Next attempt': when(found.nextAttemptAt),
        'Last delivery': when(found.lastDeliveredAt),
        'Last failure': lastFailureOf(found),
      });
      await print(flags, found, ...lines);
    },
  );

  webhookCommand(webhook, 'test', 'send a test message, and say what became of it').action(
    async (id: string, flags: JsonFlag) => {
      const result = await connect().testWebhook(id);
      await print(flags, result, result.failure?.why ?? 'The receiver took the test.');
      if (!result.delivered) process.exitCode = 1;
    },
  );

  webhookCommand(webhook, 'resume', 'try a paused or failing webhook again now').action(
    async (id: string, flags: JsonFlag) => {
      await connect().resumeWebhook(id);
      await print(flags, { id, resumed: true }, 'Delivery goes on from where it stopped.');
    },
  );

  webhookCommand(webhook, 'skip', 'give up on the oldest signal that is waiting')
    .argument('<signal>', 'its id, from "passledger webhook show"')
    .action(async (id: string, signalId: string, flags: JsonFlag) => {
      await connect().skipWebhookSignal(id, { signalId });
      await print(flags, { id, skipped: signalId }, `Skipped the signal ${signalId}.`);
    });

  webhookCommand(webhook, 'replay', 'deliver the signals since a time again')
    .requiredOption('--since <time>', 'an RFC 3339 time or a date')
    .action(async (id: string, flags: { since: string } & JsonFlag) => {
      const { since } = flags;
      await connect().replayWebhook(id, { since });
      await print(flags, { id, since }, `The signals since ${since} will be delivered again.`);
    });

  webhookCommand(webhook, 'replace-secret', 'make a new secret, and print it this once').action(
    async (id: string, flags: JsonFlag) => {
      const replaced = await connect().replaceWebhookSecret(id).catch(explainLostSecret);
      const { secret, overlapEndsAt } = replaced;
      const lines = labelled({ Secret: secret, 'The old one signs until': when(overlapEndsAt) });
      await print(flags, replaced, ...lines, '', STORE_IT);
    },
  );

  webhookCommand(webhook, 'remove', 'remove a webhook for good').action(
    async (id: string, flags: JsonFlag) => {
      await connect().removeWebhook(id);
      await print(flags, { id, removed: true }, `Removed the webhook ${id}.`);
    },
  );
}

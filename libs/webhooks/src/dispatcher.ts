import { MINUTE, webhooks } from '@passledger/domain';
import type { Consumer, ConsumerRunner, Job, Lease, Ledger, RunContext } from '@passledger/ledger';
import { idsOf, type Projector } from '@passledger/projections';
import { EndpointConsumer } from './endpoint-consumer';
import type { WebhookSender } from './sender';

/** Keeps one consumer running for each webhook, so that a slow endpoint delays no other. */
export class WebhookDispatcher implements Consumer {
  readonly name = 'webhooks';
  readonly everyMs = MINUTE;
  readonly wakesOn = ['WebhookCreated', 'WebhookRemoved'] as const;
  private readonly running = new Map<string, { job: Job; lease: Lease }>();

  constructor(
    private readonly runner: ConsumerRunner,
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly sender: WebhookSender,
  ) {}

  async run({ signal: stopping }: RunContext): Promise<void> {
    const { runner, ledger, projector, sender, running } = this;
    const ids = await projector.read((tables) => idsOf(tables, webhooks));
    // The runner would never stop a consumer that was added after its own stop began.
    stopping.throwIfAborted();
    for (const id of ids.filter((each) => !running.has(each))) {
      const lease = runner.lease(`webhook.${id}`);
      const job = runner.add(new EndpointConsumer(id, lease, ledger, projector, sender));
      running.set(id, { job, lease });
    }
    for (const [id, { job, lease }] of running) {
      if (ids.includes(id)) continue;
      running.delete(id);
      await runner.remove(job, lease);
    }
  }
}

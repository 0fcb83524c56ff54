import {
  afterDelivery,
  afterFailure,
  MINUTE,
  pauseWebhook,
  reasonToPause,
  SIGNALLED_EVENTS,
  webhooks,
} from '@passledger/domain';
import {
  retryIfStale,
  serviceContext,
  type Consumer,
  type Lease,
  type Ledger,
  type RunContext,
} from '@passledger/ledger';
import type { Projector, SignalBatch } from '@passledger/projections';
import { distanceToEnd, waitingSignals } from './backlog';
import { loadDeliveryState, readEndpoint, type DeliveryState } from './delivery-state';
import type { WebhookSender } from './sender';

/**
 * The cursor is stored once for each batch, so a crash repeats at most this many signals. A batch
 * also ends after a short time, so that an administrator's act takes effect soon.
 */
const BATCH_SIZE = 100;
const BATCH_MS = 250;
/** How often to check on signals that another instance is delivering, in case it dies. */
const STANDBY_MS = 1000;
/** The cursor is moved past unwanted signals once there are this many, to keep searches short. */
const MAX_UNWANTED = 1000;

interface Batch extends SignalBatch {
  readonly state: DeliveryState;
}

/** Delivers one webhook's signals, one at a time and in order, while it holds the webhook's lease. */
export class EndpointConsumer implements Consumer {
  readonly name: string;
  readonly everyMs = MINUTE;
  readonly wakesOn = [
    ...SIGNALLED_EVENTS,
    'WebhookResumed',
    'WebhookSignalSkipped',
    'WebhookReplayRequested',
  ] as const;
  /** A start often follows a repair, so the first attempt does not wait for the schedule. */
  private hasJustStarted = true;

  constructor(
    private readonly id: string,
    private readonly lease: Lease,
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly sender: WebhookSender,
  ) {
    this.name = `webhook ${id}`;
  }

  run({ signal: stopping }: RunContext): Promise<number> {
    return retryIfStale(async () => {
      // The lease is taken only when something is due, so an idle webhook writes nothing.
      let due = await this.findDue(1);
      if (typeof due !== 'number') {
        if (!(await this.lease.hold())) return STANDBY_MS;
        // The lease's last holder may have moved the cursor since the first look.
        due = await this.findDue(BATCH_SIZE);
      }
      this.hasJustStarted = false;
      if (typeof due === 'number') return due;
      await this.deliver(due, stopping);
      return 0;
    });
  }

  /** The signals to send now, or else the milliseconds until it is worth looking again. */
  private async findDue(limit: number): Promise<Batch | number> {
    const state = await loadDeliveryState(this.ledger, this.id);
    if (!state || state.webhook.paused) return this.everyMs;
    const { progress, now } = state;
    // Pausing follows from the stored failure, so a crash between the two does not lose it.
    if (reasonToPause(progress)) {
      await this.ledger.run(webhooks, this.id, serviceContext(), {
        decide: (present) => pauseWebhook(present, progress),
      });
      return this.everyMs;
    }
    const dueAt = this.hasJustStarted ? progress.retry?.notBefore : progress.retry?.dueAt;
    const wait = Date.parse(dueAt ?? now) - Date.parse(now);
    if (wait > 0) return Math.min(wait, this.everyMs);
    return this.projector.read((tables) => {
      const batch = waitingSignals(tables, state, limit);
      const hasWork = batch.items.length > 0 || distanceToEnd(tables, state) >= MAX_UNWANTED;
      return hasWork ? { ...batch, state } : this.everyMs;
    });
  }

  private async deliver({ state, items, cursor }: Batch, stopping: AbortSignal): Promise<void> {
    const { clock, logger } = this.ledger;
    const endpoint = await readEndpoint(this.ledger, state);
    const batchEnd = performance.now() + BATCH_MS;
    let progress = items.length > 0 ? state.progress : { ...state.progress, cursor };

    for (const signal of items) {
      if (!(await this.lease.hold())) break;
      const { failure, retryAfterMs } = await this.sender.send(endpoint, signal, stopping);
      if (!failure) {
        progress = afterDelivery(progress, signal.cursor, clock.now());
      } else if (!stopping.aborted) {
        const failed = { signalId: signal.id, failure, retryAfterMs };
        progress = afterFailure(progress, failed, clock.now(), Math.random());
        logger.warn({ webhook: this.id, ...failure }, 'A webhook delivery failed');
      }
      if (failure || stopping.aborted || performance.now() > batchEnd) break;
    }
    if (progress !== state.progress) await state.save(progress);
  }
}

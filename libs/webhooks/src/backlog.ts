import { webhooks, type Instant, type WebhookCursor } from '@passledger/domain';
import { DamagedStreamError, ignoring, type Ledger } from '@passledger/ledger';
import {
  countSignalsAfter,
  idsOf,
  signalCursorBefore,
  signalsAfter,
  survivingSignalCursor,
  type ListedSignal,
  type Projector,
  type SignalBatch,
  type Tables,
} from '@passledger/projections';
import { loadDeliveryState, type DeliveryState } from './delivery-state';

/** The next signals of the types that a webhook wants. */
export function waitingSignals(tables: Tables, state: DeliveryState, limit: number): SignalBatch {
  const types = state.webhook.types ?? undefined;
  return signalsAfter(tables, cursorOf(tables, state), { types, limit });
}

export function oldestWaitingSignal(
  tables: Tables,
  state: DeliveryState,
): ListedSignal | undefined {
  const types = state.webhook.types ?? undefined;
  let batch = waitingSignals(tables, state, 1);
  while (batch.items.length === 0 && batch.hasMore) {
    batch = signalsAfter(tables, batch.cursor, { types, limit: 1 });
  }
  return batch.items[0];
}

export function countWaitingSignals(tables: Tables, state: DeliveryState): number {
  return countSignalsAfter(tables, cursorOf(tables, state), state.webhook.types ?? undefined);
}

/** How many signals wait for each webhook, by its id. */
export async function countBacklogs(
  ledger: Ledger,
  projector: Projector,
): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  for (const id of await projector.read((tables) => idsOf(tables, webhooks))) {
    const state = await loadDeliveryState(ledger, id).catch(ignoring(DamagedStreamError));
    if (state) counts.set(id, await projector.read((tables) => countWaitingSignals(tables, state)));
  }
  return counts;
}

/** How many signals of any type follow the webhook's cursor. */
export function distanceToEnd(tables: Tables, state: DeliveryState): number {
  return countSignalsAfter(tables, cursorOf(tables, state));
}

/** A replay never moves the cursor forward, because that would lose the signals in between. */
export function cursorForReplay(
  tables: Tables,
  state: DeliveryState,
  since: Instant,
): WebhookCursor {
  const asked = signalCursorBefore(tables, since);
  const goesBack = countSignalsAfter(tables, asked) > distanceToEnd(tables, state);
  return goesBack ? asked : cursorOf(tables, state);
}

function cursorOf(tables: Tables, { progress }: DeliveryState): WebhookCursor {
  return survivingSignalCursor(tables, progress.cursor);
}

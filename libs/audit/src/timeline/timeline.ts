import {
  accounts,
  accountViewOf,
  historyAt,
  policies,
  streamOf,
  upcast,
  type Account,
  type AccountEvent,
  type AccountView,
  type Dated,
  type Envelope,
  type Instant,
  type PolicyEvent,
  type PolicyHistory,
} from '@passledger/domain';
import type { Bytes } from '../export/lines';
import { readVerified } from '../export/read-verified';
import type { ReadOptions } from '../export/verify';
import { describeEvent } from './describe-event';

export interface TimelineEntry {
  readonly occurredAt: Instant;
  /** Null for an expiry, which happens without an event. */
  readonly type: AccountEvent['type'] | null;
  readonly text: string;
  /** The account just afterwards. */
  readonly state: AccountView;
}

/** An account's life up to `now`, folded by the same `evolve` as the service decides with. */
export async function* timelineOf(
  events: AsyncIterable<Dated<AccountEvent>> | Iterable<Dated<AccountEvent>>,
  history: PolicyHistory,
  now: Instant,
): AsyncIterable<TimelineEntry> {
  let account: Account = accounts.initial;
  let knownExpired = false;

  function* expiryBefore(time: Instant): Iterable<TimelineEntry> {
    if (account.status !== 'open' || knownExpired) return;
    const { state, expiresAt } = accountViewOf(account, historyAt(history, time), time).password;
    if (state !== 'expired' || expiresAt === null) return;
    const accountView = accountViewOf(account, historyAt(history, time), expiresAt);
    yield { occurredAt: expiresAt, type: null, text: 'The password expired.', state: accountView };
  }

  for await (const event of events) {
    const { occurredAt, type } = event;
    yield* expiryBefore(occurredAt);
    account = accounts.evolve(account, event);
    if (account.status === 'unregistered') continue;
    const state = accountViewOf(account, historyAt(history, occurredAt), occurredAt);
    knownExpired = state.password.state === 'expired';
    yield { occurredAt, type, text: describeEvent(event), state };
  }
  yield* expiryBefore(now);
}

/** Reads an account's timeline from an export, which must verify. An unknown account has none. */
export async function timelineInExport(
  bytes: Bytes,
  accountName: string,
  { publicKey }: Pick<ReadOptions, 'publicKey'> = {},
): Promise<TimelineEntry[]> {
  const stream = streamOf(accounts, accountName);
  const own: (AccountEvent & Envelope)[] = [];
  const amendments: (PolicyEvent & Envelope)[] = [];
  const { checkpoint } = await readVerified(bytes, {
    publicKey,
    onEvent(event) {
      if (event.stream === stream) own.push(event as AccountEvent & Envelope);
      if (event.stream === policies.category) amendments.push(event as PolicyEvent & Envelope);
    },
  });
  const history = amendments.reduce(
    (state, event) => policies.evolve(state, upcast(event)),
    policies.initial,
  );
  const entries: TimelineEntry[] = [];
  for await (const entry of timelineOf(own.map(upcast), history, checkpoint.signedAt))
    entries.push(entry);
  return entries;
}

import { randomInt, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  streamOf,
  versionOf,
  type Aggregate,
  type Decision,
  type Fact,
  type Instant,
} from '@passledger/domain';
import { StoreUnavailableError, type EventLog } from '@passledger/storage';
import type { Logger } from 'pino';
import type { Context } from './context';
import { sealEvent } from './event-seal';
import { KeyedMutex } from './keyed-mutex';
import type { Keyring } from './keyring';
import { Refused } from './refused';
import type { PendingSecret, Secrets } from './secrets';
import type { Folded } from './snapshots';
import { fold, type Loaded, type StreamReader } from './stream-reader';
import { VaultWrites } from './vault-writes';

export interface Transition<State, Event, Reply, Related = undefined> {
  readonly decide: (state: State, now: Instant, related: Related) => Decision<Event>;
  /** Reads other streams for `decide` and `reply`, in the same round trip as this one. */
  readonly loadRelated?: () => Promise<Related>;
  /** Vault entries that the events may name. */
  readonly pendingSecrets?: readonly (PendingSecret<State> | undefined)[];
  /** The state that the caller already holds, to save reading it again. */
  readonly from?: Folded<State>;
  /** Called once events are stored, before the stream's next command may start. */
  readonly appended?: () => void;
  readonly reply?: (after: Loaded<State>, events: readonly Event[], related: Related) => Reply;
}

const MAX_ATTEMPTS = 25;

/** Load, decide, append at the revision that was read. The only way into the log. */
export class CommandLoop {
  private readonly streamMutex = new KeyedMutex();

  constructor(
    private readonly log: EventLog,
    private readonly reader: StreamReader,
    private readonly secrets: Secrets,
    private readonly keyring: Keyring,
    private readonly logger: Logger,
  ) {}

  /** Throws `Refused` for a refusal, once any events that come with it are stored. */
  async run<State, Event extends Fact, Reply = undefined, Related = undefined>(
    aggregate: Aggregate<State, Event>,
    id: string | undefined,
    context: Context,
    transition: Transition<State, Event, Reply, Related>,
  ): Promise<Reply> {
    const stream = streamOf(aggregate, id);
    const vaultWrites = new VaultWrites(
      this.secrets,
      this.logger,
      aggregate,
      transition.pendingSecrets,
    );
    let known = transition.from;

    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      // The mutex avoids conflicts within this instance. The expected revision catches the rest.
      const { before, decision, outcome } = await this.streamMutex.take(stream, async () => {
        const [before, related] = await Promise.all([
          this.reader.load(aggregate, id, known),
          transition.loadRelated?.() as Promise<Related>,
        ]);
        const decision = transition.decide(before.state, before.now, related);
        const outcome = vaultWrites.owed(decision.events).length
          ? ('secrets-first' as const)
          : await this.append(aggregate, before, decision, context, transition, related);
        return { before, decision, outcome };
      });
      known = before;

      if (outcome === 'conflict') await sleep(randomInt(1, 5 + 5 * attempt));
      // Secrets are made outside the mutex, so that hashing holds up no other command. The next
      // round then decides again, on the stream as it stands by then.
      else if (outcome === 'secrets-first') await vaultWrites.write(decision.events, before);
      else {
        await vaultWrites.destroySpent(before.state, decision.events, outcome.state);
        if (decision.refusal) throw new Refused(decision.refusal);
        return outcome.reply;
      }
    }
    throw new StoreUnavailableError(`Stream ${stream} is too busy.`);
  }

  private async append<State, Event extends Fact, Reply, Related>(
    aggregate: Aggregate<State, Event>,
    before: Loaded<State>,
    { events, refusal }: Decision<Event>,
    { actor, correlationId, beforeAppend }: Context,
    transition: Transition<State, Event, Reply, Related>,
    related: Related,
  ): Promise<{ state: State; reply: Reply } | 'conflict'> {
    const { stream, now: occurredAt } = before;
    let after = before;
    const sealed = events.map((fact) => {
      const envelope = {
        id: randomUUID(),
        stream,
        revision: after.revision + 1,
        version: versionOf(fact.type),
        occurredAt,
        actor,
        correlationId,
        previousHash: after.hash,
      };
      const event = sealEvent<Event>({ ...fact, ...envelope }, this.keyring);
      after = { ...before, ...fold(aggregate, after, event) };
      return event;
    });
    const reply = (refusal ? undefined : transition.reply?.(after, events, related)) as Reply;

    const [first] = sealed;
    if (first) {
      await beforeAppend?.({ stream, revision: first.revision, eventId: first.id, reply });
      if ((await this.log.append(sealed)) !== 'appended') return 'conflict';
      transition.appended?.();
    }
    return { state: after.state, reply };
  }
}

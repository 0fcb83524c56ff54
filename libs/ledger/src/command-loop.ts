import { randomInt, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  streamOf,
  versionOf,
  type Aggregate,
  type Decision,
  type Fact,
  type Instant,
  type Sealed,
} from '@passledger/domain';
import { StoreUnavailableError, type EventLog } from '@passledger/storage';
import type { Logger } from 'pino';
import type { Context } from './context';
import { sealEvent } from './event-seal';
import type { Keyring } from './keyring';
import { Refused } from './refused';
import type { Draft, Secrets } from './secrets';
import { fold, type Folded, type Loaded, type StreamReader } from './stream-reader';
import { Turns } from './turns';

export interface Transition<State, Event, Reply> {
  readonly decide: (state: State, now: Instant) => Decision<Event>;
  /** Vault entries that the events may name. */
  readonly drafts?: readonly (Draft<State> | undefined)[];
  /** The state that the caller already holds, to save reading it again. */
  readonly from?: Folded<State>;
  /** Called once events are stored, before the stream's next command has its turn. */
  readonly appended?: () => void;
  readonly reply?: (after: Loaded<State>) => Reply;
}

const MAX_ATTEMPTS = 25;

/** Load, decide, append at the revision that was read. The only way into the log. */
export class CommandLoop {
  private readonly turns = new Turns();

  constructor(
    private readonly log: EventLog,
    private readonly reader: StreamReader,
    private readonly secrets: Secrets,
    private readonly keyring: Keyring,
    private readonly logger: Logger,
  ) {}

  /** Throws `Refused` for a refusal, once any events that come with it are stored. */
  async run<State, Event extends Fact, Reply = undefined>(
    aggregate: Aggregate<State, Event>,
    id: string | undefined,
    context: Context,
    { decide, drafts = [], from, appended, reply }: Transition<State, Event, Reply>,
  ): Promise<Reply> {
    const stream = streamOf(aggregate, id);
    const written: string[] = [];
    let known = from;

    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      // Taking turns spares conflicts within an instance; the revision guards against the others.
      const step = await this.turns.take(stream, async () => {
        const before = (known = await this.reader.load(aggregate, id, known));
        const { events, refusal } = decide(before.state, before.now);
        const named = JSON.stringify(events);
        const unwritten = drafts
          .filter((each) => each !== undefined)
          .filter((each) => named.includes(each.id) && !written.includes(each.id));
        if (unwritten.length > 0) return { unwritten, state: before.state };

        const { sealed, after } = this.seal(aggregate, before, events, context);
        const answer = (refusal ? undefined : reply?.(after)) as Reply;
        if (!(await this.append(sealed, context, answer))) return undefined;
        if (sealed.length > 0) appended?.();
        const needed = aggregate.secretsOf(after.state);
        const spent = [...aggregate.secretsOf(before.state), ...written].filter(
          (secret) =>
            !needed.includes(secret) && !(written.includes(secret) && named.includes(secret)),
        );
        return { answer, refusal, spent };
      });

      if (!step) {
        await sleep(randomInt(1, 5 + 5 * attempt));
      } else if (step.unwritten) {
        // Hashing happens here, outside the turn and once only. Then the stream is read again.
        for (const each of step.unwritten) {
          await this.secrets.write(stream, each, step.state);
          written.push(each.id);
        }
      } else {
        await this.destroy(step.spent);
        if (step.refusal) throw new Refused(step.refusal);
        return step.answer;
      }
    }
    throw new StoreUnavailableError(`Stream ${stream} is too busy.`);
  }

  private seal<State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
    before: Loaded<State>,
    facts: readonly Event[],
    { actor, correlationId }: Context,
  ): { sealed: Sealed<Event>[]; after: Loaded<State> } {
    let after = before;
    const sealed = facts.map((fact) => {
      const envelope = {
        id: randomUUID(),
        stream: before.stream,
        revision: after.revision + 1,
        version: versionOf(fact.type),
        occurredAt: before.now,
        actor,
        correlationId,
        previousHash: after.hash,
      };
      const event = sealEvent<Event>({ ...envelope, ...fact }, this.keyring);
      after = { ...before, ...fold(aggregate, after, event) };
      return event;
    });
    return { sealed, after };
  }

  private async append(events: Sealed[], context: Context, reply: unknown): Promise<boolean> {
    const [first] = events;
    if (!first) return true;
    const { stream, revision, id: eventId } = first;
    await context.beforeAppend?.({ stream, revision, eventId, reply });
    return (await this.log.append(events)) === 'appended';
  }

  /** The command has succeeded whatever happens here: the sweep takes what is left. */
  private async destroy(ids: readonly string[]): Promise<void> {
    await this.secrets.destroy(ids).catch((err: unknown) => {
      this.logger.warn({ err }, 'Spent vault entries are left for the sweep');
    });
  }
}

import {
  parseStream,
  type Aggregate,
  type DomainEvent,
  type Fact,
  type Recorded,
} from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';
import type { EventTopics } from './event-topics';
import type { Tables } from './tables';

/** Writes one event to the tables. `id` names the account, client, system or group of its stream. */
export type Handler<Event extends Fact, Target = Tables> = (
  target: Target,
  event: Recorded<Event>,
  id: string,
) => void;

/** Reads the vault, and resolves to a function that stores the result. Events may come in between. */
export type VaultRead = (ledger: Ledger) => Promise<(tables: Tables) => void>;

/** A read model: some tables, and the handlers that fill them from the log. */
export interface Projection {
  readonly name: string;
  /** Raise it with any change to the schema, the indexes or a handler. The file is then rebuilt. */
  readonly version: number;
  readonly schema: string;
  /** Indexes and tallies that only queries need. A rebuild saves time by making them at its end. */
  readonly indexes?: string;
  /** One entry for each kind of stream that the projection reads, made with `on`. */
  readonly handlers: readonly Handler<DomainEvent>[];
  /** For a projection that adds up a batch in memory before it writes. It runs after all handlers. */
  applyBatch?(tables: Tables, events: readonly Recorded<DomainEvent>[]): void;
  /**
   * Work too costly to repeat for each event. It runs before a query, or at the end of a rebuild.
   * Each call does a few milliseconds of it, and returns true if some is left.
   */
  afterEvents?(tables: Tables): boolean;
  /** The next vault entries to read for the events up to `position`, if any are left. */
  nextVaultRead?(tables: Tables, position: number): VaultRead | undefined;
}

type Handlers<Event extends Fact, Target> = {
  [Type in Event['type']]: Handler<Event & { type: Type }, Target>;
};

type TypesOf<Name> = Name extends keyof EventTopics ? EventTopics[Name] : Name;

/**
 * Subscribes to one kind of stream. Each of its events must have a handler or be ignored, by its
 * type or its topic. So a new event does not compile until every projection has an answer to it.
 */
export function on<
  State,
  Event extends Fact,
  Ignored extends Event['type'] | keyof EventTopics = never,
  Target = Tables,
>(
  { category }: Aggregate<State, Event>,
  handlers: { ignores?: readonly Ignored[] } & NoInfer<
    Omit<Handlers<Event, Target>, TypesOf<Ignored>> & Partial<Handlers<Event, Target>>
  >,
): Handler<DomainEvent, Target> {
  const byType = handlers as Partial<Record<string, Handler<DomainEvent, Target>>>;
  return (target, event, id) => {
    const handler = byType[event.type];
    // Accounts and groups share some types of event, such as `LockImposed`.
    if (handler && parseStream(event.stream).category === category) handler(target, event, id);
  };
}

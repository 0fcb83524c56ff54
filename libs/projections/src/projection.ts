import type { DomainEvent, Recorded } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';
import type { Tables } from './tables';

/** Reads the vault, and resolves to what stores the result. Events may be applied between the two. */
export type Completion = (ledger: Ledger) => Promise<(tables: Tables) => void>;

export interface Projection {
  readonly name: string;
  /** Raise it with any change to the schema, the indexes or `apply`: the projection is then rebuilt. */
  readonly version: number;
  readonly schema: string;
  /**
   * What only queries need: indexes, and tallies with their triggers. A rebuild makes them once at
   * its end, which is cheaper than keeping them up. It must be harmless to run twice.
   */
  readonly indexes?: string;
  /** `id` is the stream's name without its category: the account, system or group. */
  apply(tables: Tables, event: Recorded<DomainEvent>, id: string): void;
  /** The next piece of work that the events up to `position` have left, for want of the vault. */
  completion?(tables: Tables, position: number): Completion | undefined;
}

import type { DomainEvent, Recorded } from '@passledger/domain';
import type { Tables } from './tables';

export interface Projection {
  readonly name: string;
  /** Raise it with any change to the schema or to `apply`: the projection is then rebuilt. */
  readonly version: number;
  readonly schema: string;
  /** `id` is the stream's name without its category: the account, system or group. */
  apply(tables: Tables, event: Recorded<DomainEvent>, id: string): void;
}

import type { Aggregate, Fact, VaultId } from '@passledger/domain';
import type { Logger } from 'pino';
import type { PendingSecret, Secrets } from './secrets';
import type { Loaded } from './stream-reader';

/** Keeps the vault in step with one command: no event names an entry that is not yet on disk. */
export class VaultWrites<State> {
  private readonly written = new Set<VaultId>();

  constructor(
    private readonly secrets: Secrets,
    private readonly logger: Logger,
    private readonly aggregate: Pick<Aggregate<State, Fact>, 'secretsOf'>,
    private readonly pending: readonly (PendingSecret<State> | undefined)[] = [],
  ) {}

  /** The pending secrets that these events name, and that are still to be written. */
  owed(events: readonly Fact[]): PendingSecret<State>[] {
    const offered = this.pending.filter((each) => each !== undefined);
    return offered.filter(({ id }) => !this.written.has(id) && names(events, id));
  }

  async write(events: readonly Fact[], { stream, state }: Loaded<State>): Promise<void> {
    for (const secret of this.owed(events)) {
      await this.secrets.write(stream, secret, state);
      this.written.add(secret.id);
    }
  }

  /** Never fails, because the events are stored by now. The vault sweep removes what is left. */
  async destroySpent(before: State, events: readonly Fact[], after: State): Promise<void> {
    const needed = this.aggregate.secretsOf(after);
    const spent = [...this.aggregate.secretsOf(before), ...this.written].filter(
      (id) => !needed.includes(id) && !(this.written.has(id) && names(events, id)),
    );
    await this.secrets.destroy(spent).catch((err: unknown) => {
      this.logger.warn({ err }, 'Spent vault entries are left for the sweep');
    });
  }
}

/** Whether some field, at any depth, holds exactly this id. */
function names(value: unknown, id: VaultId): boolean {
  if (typeof value !== 'object' || value === null) return value === id;
  return Object.values(value).some((field) => names(field, id));
}

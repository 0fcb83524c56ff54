import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { parseStream, type DomainEvent, type Instant, type Recorded } from '@passledger/domain';
import { KeyedMutex, type EventPage, type Ledger } from '@passledger/ledger';
import { sqliteFailure, StoreUnavailableError } from '@passledger/storage';
import type { Projection, VaultRead } from './projection';
import { Tables } from './tables';

/** The last event that the projections have seen. */
type Checkpoint = Pick<Recorded, 'id' | 'position' | 'cursor' | 'stream' | 'revision'>;

const CHECKPOINT_TABLE = 'CREATE TABLE checkpoint (versions TEXT NOT NULL, event TEXT) STRICT;';

/** Feeds the projections from the log. Each batch of events commits together with its checkpoint. */
export class Projector extends EventEmitter<{ applied: [events: Recorded<DomainEvent>[]] }> {
  private tables!: Tables;
  private checkpoint: Checkpoint | undefined;
  private isUsable = false;
  /** False until a rebuild has reached the end of the log and made the indexes. */
  private isBuilt = false;
  /** Whether a projection may have `afterEvents` work to do. */
  private hasWorkLeft = true;
  private readonly mutex = new KeyedMutex();

  private constructor(
    private readonly path: string,
    private readonly projections: readonly Projection[],
    private readonly ledger: Ledger,
  ) {
    super();
  }

  /** Starts afresh if the file is damaged, is of another version, or was fed by another log. */
  static async open(
    path: string,
    projections: readonly Projection[],
    ledger: Ledger,
  ): Promise<Projector> {
    const projector = new Projector(path, projections, ledger);
    try {
      projector.isUsable = projector.resume() && (await projector.matchesLog());
    } catch (error) {
      // Any other failure to read the file is cured by making a new one.
      if (error instanceof StoreUnavailableError) throw error;
      projector.markDamaged(error);
    }
    await projector.withRepair(() => Promise.resolve());
    return projector;
  }

  /** Answers from read models that hold everything appended before the call. */
  async read<T>(query: (tables: Tables) => T): Promise<T> {
    for (;;) {
      const outcome = await this.readEarly((tables) => {
        if (this.hasWorkLeft) this.hasWorkLeft = this.takeStep();
        return this.hasWorkLeft ? undefined : { answer: query(tables) };
      });
      if (outcome) return outcome.answer;
      // Requests are served between the steps of long work.
      await setImmediate();
    }
  }

  /**
   * Like `read`, but also waits until the vault entries that those events name have been read.
   * An `early` query does not wait for `afterEvents`, so it must not read what that writes.
   */
  async readComplete<T>(query: (tables: Tables) => T, { early = false } = {}): Promise<T> {
    let position: number | undefined;
    for (;;) {
      const outcome = await this[early ? 'readEarly' : 'read']((tables) => {
        // Later events do not count, or a long import would keep the query waiting.
        position ??= this.checkpoint?.position ?? -1;
        return this.nextVaultRead(position) ? { position } : { answer: query(tables) };
      });
      if (outcome.position === undefined) return outcome.answer;
      await this.readVault(outcome.position);
    }
  }

  catchUp(): Promise<void> {
    return this.readComplete(() => undefined);
  }

  /** Where the log ends now, for a reader that wants only what is yet to come. */
  cursorAtEnd(): Promise<string | undefined> {
    return this.read(() => this.checkpoint?.cursor);
  }

  /** Applies events as they come, until the signal aborts or the store fails. */
  async follow(signal: AbortSignal): Promise<void> {
    const tables = await this.read((present) => present);
    for await (const page of this.ledger.events.subscribe(this.checkpoint?.cursor, signal)) {
      // A repair makes a new file, which this subscription is ahead of. The caller starts again.
      await this.withRepair(() => {
        if (tables === this.tables) this.apply(page);
        return Promise.resolve();
      });
      if (tables !== this.tables) return;
      await this.readVault(this.checkpoint?.position ?? -1, signal);
    }
  }

  /** How long ago the oldest event happened that the projections have not seen. */
  async lagSeconds(now: Instant): Promise<number> {
    const next = await this.ledger.events.headerAfter(this.checkpoint?.cursor);
    return Math.max(0, (Date.parse(now) - Date.parse(next?.occurredAt ?? now)) / 1000) || 0;
  }

  close(): void {
    this.tables.close();
    // A read that comes after closing must fail, and must not make a new file.
    this.isUsable = true;
  }

  private readEarly<T>(query: (tables: Tables) => T): Promise<T> {
    return this.withRepair(async () => {
      await (this.isBuilt ? this.applyRestOfLog() : this.rebuild());
      return query(this.tables);
    });
  }

  private nextVaultRead(position: number): VaultRead | undefined {
    return this.projections
      .map((each) => each.nextVaultRead?.(this.tables, position))
      .find(Boolean);
  }

  /** Reads the vault in small batches, one caller at a time, so that no entry is read twice. */
  private async readVault(position: number, signal?: AbortSignal): Promise<void> {
    const readBatch = async (): Promise<boolean> => {
      const vaultRead = await this.withRepair(() => Promise.resolve(this.nextVaultRead(position)));
      const store = await vaultRead?.(this.ledger);
      // An entry may have been destroyed meanwhile. Catching up first applies the event that says so.
      if (store) await this.readEarly((tables) => tables.transaction(() => store(tables)));
      return store !== undefined;
    };
    while (!signal?.aborted && (await this.mutex.take('vault', readBatch))) await setImmediate();
  }

  private sql(part: 'schema' | 'indexes'): string {
    return this.projections.map((projection) => projection[part] ?? '').join('\n');
  }

  /** Runs in one transaction, so a rebuild that is cut short starts over. */
  private async rebuild(): Promise<void> {
    const before = this.checkpoint;
    try {
      await this.tables.bulk(async () => {
        await this.applyRestOfLog();
        while (this.afterEvents());
        this.tables.define(this.sql('indexes'));
      });
    } catch (error) {
      this.checkpoint = before;
      throw error;
    }
    this.isBuilt = true;
  }

  private async applyRestOfLog(): Promise<void> {
    for await (const page of this.ledger.events.pages(this.checkpoint?.cursor)) this.apply(page);
  }

  private apply({ events: page, last }: EventPage): void {
    const from = this.checkpoint?.position ?? -1;
    if (last.position <= from) return;
    const events = page.filter(({ position }) => position > from);
    const { id, position, cursor, stream, revision } = last;
    const checkpoint = { id, position, cursor, stream, revision };
    const handlers = this.projections.flatMap((projection) => projection.handlers);

    this.tables.transaction(() => {
      for (const event of events) {
        const streamId = parseStream(event.stream).id;
        for (const handle of handlers) handle(this.tables, event, streamId);
      }
      for (const projection of this.projections) projection.applyBatch?.(this.tables, events);
      this.tables.run('UPDATE checkpoint SET event = ?', JSON.stringify(checkpoint));
    });
    this.checkpoint = checkpoint;
    this.hasWorkLeft = true;
    this.emit('applied', events);
  }

  /** Commits one step of the `afterEvents` work, and returns whether some is left. */
  private takeStep(): boolean {
    let isUnfinished = false;
    this.tables.transaction(() => {
      isUnfinished = this.afterEvents();
    });
    return isUnfinished;
  }

  private afterEvents(): boolean {
    return this.projections.some((projection) => projection.afterEvents?.(this.tables));
  }

  private get versions(): string {
    return this.projections.map(({ name, version }) => `${name} ${version}`).join(', ');
  }

  private openFile(): Tables {
    return new Tables(this.path, (err) =>
      this.ledger.logger.warn({ err }, 'The projections cannot be written, and go on in memory'),
    );
  }

  /** Takes up the file's checkpoint. False if the file is new, or was made for other projections. */
  private resume(): boolean {
    const tables = (this.tables = this.openFile());
    if (!tables.holds(CHECKPOINT_TABLE + this.sql('schema'))) return false;
    const sql = `SELECT ifnull(event, 'null') FROM checkpoint WHERE versions = ?`;
    const [checkpoint] = tables.json<Checkpoint | null>(sql, this.versions);
    this.checkpoint = checkpoint ?? undefined;
    this.isBuilt = tables.holds(this.sql('schema') + this.sql('indexes'));
    return checkpoint !== undefined;
  }

  /** The log may have been restored, migrated or swapped since the file was written. */
  private async matchesLog(): Promise<boolean> {
    if (!this.checkpoint) return true;
    const { id, cursor, stream, revision } = this.checkpoint;
    const event = await this.ledger.events.headerAt(stream, revision);
    return event?.cursor === cursor && event.id === id;
  }

  /**
   * Runs `work`, and if it finds the file damaged, runs it again on a new one. Callers take turns,
   * so that nobody queries a file that another has just emptied.
   */
  private withRepair<T>(work: () => Promise<T>): Promise<T> {
    const attempt = async (): Promise<T> => {
      if (!this.isUsable) this.startAfresh();
      return work();
    };
    return this.mutex.take('tables', () =>
      attempt()
        .catch((error: unknown) => {
          if (!Tables.isDamage(error)) throw error;
          this.markDamaged(error);
          return attempt();
        })
        .catch((cause: unknown) => {
          throw Tables.isFailure(cause) ? sqliteFailure(this.path, cause) : cause;
        }),
    );
  }

  private markDamaged(err: unknown): void {
    this.ledger.logger.warn({ err }, 'The projections are damaged, and are rebuilt from the log');
    this.isUsable = false;
  }

  private startAfresh(): void {
    (this.tables as Tables | undefined)?.close();
    Tables.remove(this.path);
    this.tables = this.openFile();
    this.checkpoint = undefined;
    this.isBuilt = false;
    this.tables.transaction(() => {
      this.tables.define(CHECKPOINT_TABLE + this.sql('schema'));
      this.tables.run('INSERT INTO checkpoint VALUES (?, NULL)', this.versions);
    });
    this.isUsable = true;
  }
}

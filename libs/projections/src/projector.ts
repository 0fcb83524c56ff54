import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { parseStream, type DomainEvent, type Instant, type Recorded } from '@passledger/domain';
import { isAuthentic, requireKnownVersion, KeyedMutex, type Ledger } from '@passledger/ledger';
import { pagesOfLog, sqliteFailure, StoreUnavailableError } from '@passledger/storage';
import type { Completion, Projection } from './projection';
import { Tables } from './tables';

/** The last event that a projection has seen. */
type Mark = Pick<Recorded, 'id' | 'position' | 'cursor' | 'stream' | 'revision'>;

const CHECKPOINTS = `CREATE TABLE IF NOT EXISTS checkpoints (
  name TEXT PRIMARY KEY, version INTEGER NOT NULL, mark TEXT
) STRICT`;

/** Feeds the projections from the log. Each batch commits together with their checkpoints. */
export class Projector extends EventEmitter<{ applied: [events: Recorded<DomainEvent>[]] }> {
  private tables!: Tables;
  private marks = new Map<Projection, Mark | undefined>();
  private isUsable = false;
  private hasIndexes = false;
  private readonly turns = new KeyedMutex();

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
      projector.isUsable = projector.attach() && (await projector.matchesLog());
    } catch (error) {
      // Whatever else goes wrong in reading the file, a new one cures.
      if (error instanceof StoreUnavailableError) throw error;
      projector.condemn(error);
    }
    await projector.mending(() => Promise.resolve());
    return projector;
  }

  /** Answers from read models that hold everything appended before the call. */
  read<T>(query: (tables: Tables) => T): Promise<T> {
    return this.mending(async () => {
      await (this.hasIndexes ? this.applyRestOfLog() : this.rebuild());
      return query(this.tables);
    });
  }

  /** Like `read`, and with what those events left to be read from the vault. No `read` waits for it. */
  async readComplete<T>(query: (tables: Tables) => T): Promise<T> {
    let position: number | undefined;
    for (;;) {
      const outcome = await this.read((tables) => {
        // Later events do not count, or a long import would keep the query waiting.
        position ??= this.slowest()?.position ?? -1;
        return this.nextCompletion(position) ? { position } : { answer: query(tables) };
      });
      if (outcome.position === undefined) return outcome.answer;
      await this.complete(outcome.position);
    }
  }

  catchUp(): Promise<void> {
    return this.readComplete(() => undefined);
  }

  /** Where the log ends now, for a reader that wants only what is yet to come. */
  cursorAtEnd(): Promise<string | undefined> {
    return this.read(() => this.slowest()?.cursor);
  }

  /** Applies events as they come, until the signal aborts or the store fails. */
  async follow(signal: AbortSignal): Promise<void> {
    const tables = await this.read((present) => present);
    for await (const events of this.ledger.log.subscribe(this.slowest()?.cursor, signal)) {
      // After a repair this subscription is ahead of the new file.
      await this.mending(() => {
        if (tables === this.tables) this.apply(events);
        return Promise.resolve();
      });
      if (tables !== this.tables) return;
      await this.complete(this.slowest()?.position ?? -1, signal);
    }
  }

  /** How long ago the oldest event happened that the projections have not seen. */
  async lagSeconds(now: Instant): Promise<number> {
    const [next] = await this.ledger.log.readAll(this.slowest()?.cursor, 1);
    return Math.max(0, (Date.parse(now) - Date.parse(next?.occurredAt ?? now)) / 1000) || 0;
  }

  close(): void {
    this.tables.close();
    // A straggling read must fail, and not make a new file.
    this.isUsable = true;
  }

  private nextCompletion(position: number): Completion | undefined {
    return this.projections.map((each) => each.completion?.(this.tables, position)).find(Boolean);
  }

  /** Piece by piece, and each piece by one caller only. */
  private async complete(position: number, signal?: AbortSignal): Promise<void> {
    const piece = async (): Promise<boolean> => {
      const completion = await this.mending(() => Promise.resolve(this.nextCompletion(position)));
      const store = await completion?.(this.ledger);
      // Catching up first brings the event behind any entry that has been destroyed meanwhile.
      if (store) await this.read((tables) => tables.transaction(() => store(tables)));
      return store !== undefined;
    };
    while (!signal?.aborted && (await this.turns.take('completion', piece))) await setImmediate();
  }

  private sql(part: 'schema' | 'indexes'): string {
    return this.projections.map((projection) => projection[part] ?? '').join('\n');
  }

  /** All or nothing: one that is cut short starts over. */
  private async rebuild(): Promise<void> {
    const before = new Map(this.marks);
    try {
      await this.tables.bulk(async () => {
        await this.applyRestOfLog();
        this.tables.define(this.sql('indexes'));
      });
    } catch (error) {
      this.marks = before;
      throw error;
    }
    this.hasIndexes = true;
  }

  private async applyRestOfLog(): Promise<void> {
    for await (const events of pagesOfLog(this.ledger.log, this.slowest()?.cursor)) {
      this.apply(events);
    }
  }

  private apply(batch: readonly Recorded[]): void {
    const from = this.slowest()?.position ?? -1;
    const fresh = batch.filter(({ position }) => position > from);
    const last = fresh.at(-1);
    if (!last) return;
    const events = fresh.filter((event) => this.admits(event)) as Recorded<DomainEvent>[];
    const { position, cursor, stream, revision } = last;
    const mark = { id: last.id, position, cursor, stream, revision };
    const behind = [...this.marks].filter(([, seen]) => (seen?.position ?? -1) < position);

    this.tables.transaction(() => {
      for (const event of events) {
        const { id } = parseStream(event.stream);
        for (const [projection, seen] of behind) {
          if (event.position > (seen?.position ?? -1)) projection.apply(this.tables, event, id);
        }
      }
      for (const [{ name }] of behind) {
        this.tables.run(
          'UPDATE checkpoints SET mark = ? WHERE name = ?',
          JSON.stringify(mark),
          name,
        );
      }
    });
    for (const [projection] of behind) this.marks.set(projection, mark);
    this.emit('applied', events);
  }

  /** A forged event must not reach a dashboard, or cause mail. */
  private admits(event: Recorded): boolean {
    if (isAuthentic(event, this.ledger.keyring)) {
      requireKnownVersion(event);
      return true;
    }
    void this.ledger.alarm.raise({ stream: event.stream, revision: event.revision, fault: 'seal' });
    return false;
  }

  /** False when the file holds a projection of another version or shape. A new one just joins. */
  private attach(): boolean {
    const tables = (this.tables = new Tables(this.path, (err) =>
      this.ledger.logger.warn({ err }, 'The projections cannot be written, and go on in memory'),
    ));
    tables.define(CHECKPOINTS);
    const rows = tables.all<{ name: string; version: number; mark: string | null }>(
      'SELECT * FROM checkpoints',
    );
    this.marks = new Map();
    for (const projection of this.projections) {
      const row = rows.find(({ name }) => name === projection.name);
      if (row && (row.version !== projection.version || !tables.holds(projection.schema)))
        return false;
      this.marks.set(projection, row?.mark ? (JSON.parse(row.mark) as Mark) : undefined);
      if (row) continue;
      tables.transaction(() => {
        tables.define(projection.schema);
        tables.run(
          'INSERT INTO checkpoints VALUES (?, ?, NULL)',
          projection.name,
          projection.version,
        );
      });
    }
    this.hasIndexes = tables.holds(this.sql('schema') + this.sql('indexes'));
    return true;
  }

  /** The log may have been restored, migrated or swapped since the file was written. */
  private async matchesLog(): Promise<boolean> {
    const mark = [...this.marks.values()].find(Boolean);
    if (!mark) return true;
    const [event] = await this.ledger.log.readStream(mark.stream, mark.revision, 1);
    return event?.cursor === mark.cursor && event.id === mark.id;
  }

  private slowest(): Mark | undefined {
    return [...this.marks.values()].reduce((a, b) =>
      (a?.position ?? -1) <= (b?.position ?? -1) ? a : b,
    );
  }

  /** One at a time, so that nobody queries a file that another has just emptied. */
  private mending<T>(work: () => Promise<T>): Promise<T> {
    const attempt = async (): Promise<T> => {
      if (!this.isUsable) this.startAfresh();
      return work();
    };
    return this.turns.take('', () =>
      attempt()
        .catch((error: unknown) => {
          if (!Tables.isDamage(error)) throw error;
          this.condemn(error);
          return attempt();
        })
        .catch((cause: unknown) => {
          throw Tables.isFailure(cause) ? sqliteFailure(this.path, cause) : cause;
        }),
    );
  }

  private condemn(err: unknown): void {
    this.ledger.logger.warn({ err }, 'The projections are damaged, and are rebuilt from the log');
    this.isUsable = false;
  }

  private startAfresh(): void {
    (this.tables as Tables | undefined)?.close();
    Tables.remove(this.path);
    this.isUsable = this.attach();
  }
}

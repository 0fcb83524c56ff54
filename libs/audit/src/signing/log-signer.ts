import {
  checkpoints,
  record,
  type Checkpoint,
  type Damage,
  type Recorded,
} from '@passledger/domain';
import {
  DamagedStreamError,
  KeyedMutex,
  serviceContext,
  type Context,
  type Ledger,
} from '@passledger/ledger';
import type { LogPrefix } from '../chain';
import { ExportWriter } from '../export/writer';
import { signed } from '../signatures';
import { LogInspection } from './log-inspection';

/** Awaited after each page of a long reading, to slow it down or, by throwing, to end it. */
export type Pause = () => Promise<void>;

/** Signs checkpoints and exports. It inspects every event first, and never signs a damaged log. */
export class LogSigner {
  /** The last sweep, kept open so that a checkpoint need only read what is new. */
  private swept: LogInspection | undefined;
  /** The longest sound log that this instance has seen. */
  private seen: LogPrefix | undefined;
  private readonly turns = new KeyedMutex();

  constructor(private readonly ledger: Ledger) {}

  /** Damage that this instance has already found. Asking reads nothing. */
  get knownDamage(): Damage | undefined {
    return this.swept?.damage;
  }

  /** Inspects the whole log. Resolves to the first damage. */
  sweep(pause?: Pause): Promise<Damage | undefined> {
    return this.turns.take('', async () => (await this.startAfresh(pause)).damage);
  }

  /** Inspects new events, and signs a checkpoint if there are any and `mayRecord` agrees. */
  checkpoint(mayRecord: () => Promise<boolean>, pause?: Pause): Promise<Checkpoint | undefined> {
    return this.turns.take('', async () => {
      const inspection = this.swept ?? (await this.startAfresh(pause));
      await this.readOn(inspection, pause);
      if (inspection.damage) return undefined;
      try {
        // The last checkpoint is itself an event, and must not be the only reason for another.
        const covered = (await this.latest())?.count ?? -1;
        if (inspection.prefix.count <= covered + 1 || !(await mayRecord())) return undefined;
        return await this.sign(inspection.prefix, serviceContext());
      } catch (error) {
        // The checkpoints' own stream has lost its end. Loading it has raised the alarm.
        if (!(error instanceof DamagedStreamError)) throw error;
        inspection.damage = error.damage;
        return undefined;
      }
    });
  }

  async latest(): Promise<Checkpoint | null> {
    return (await this.ledger.load(checkpoints)).state.latest;
  }

  /** The text of an export, a page at a time. A damaged log comes whole, marked and unsigned. */
  async *export(context: Context): AsyncIterable<string> {
    const { installationId, signingKey, handover } = this.ledger.keyring;
    const writer = new ExportWriter(installationId, { rotated: handover !== undefined });
    const inspection = new LogInspection(this.ledger);
    try {
      yield writer.header;
      for await (const page of this.pagesOf(inspection)) {
        yield page.map(({ event, damage }) => writer.event(event, damage?.fault)).join('');
      }
      if (inspection.damage) throw new DamagedStreamError(inspection.damage);
      yield writer.closing(await this.sign(inspection.prefix, context), signingKey);
    } catch (error) {
      if (!(error instanceof DamagedStreamError)) throw error;
      if (this.swept) this.swept.damage ??= error.damage;
      yield writer.damagedClosing(error.damage);
    } finally {
      inspection.close();
    }
  }

  /** The whole log, which must begin with `prefix`. Throws `DamagedStreamError` at any damage. */
  async *soundEvents(prefix: LogPrefix): AsyncIterable<Recorded[]> {
    const inspection = new LogInspection(this.ledger);
    try {
      for await (const page of this.pagesOf(inspection)) {
        if (inspection.damage) break;
        yield page.map(({ event }) => event);
      }
      await inspection.requireStart(prefix);
      if (!inspection.damage) return;
      if (this.swept) this.swept.damage ??= inspection.damage;
      throw new DamagedStreamError(inspection.damage);
    } finally {
      inspection.close();
    }
  }

  close(): void {
    this.swept?.close();
    this.swept = undefined;
  }

  private async startAfresh(pause?: Pause): Promise<LogInspection> {
    const inspection = new LogInspection(this.ledger);
    try {
      await this.readOn(inspection, pause);
    } catch (error) {
      inspection.close();
      throw error;
    }
    this.swept?.close();
    return (this.swept = inspection);
  }

  private async readOn(inspection: LogInspection, pause?: Pause): Promise<void> {
    const pages = this.pagesOf(inspection)[Symbol.asyncIterator]();
    while (!(await pages.next()).done) await pause?.();
  }

  private async *pagesOf(inspection: LogInspection): ReturnType<LogInspection['advance']> {
    // Read this first: a concurrent inspection may advance it beyond the end of this one.
    const { seen } = this;
    yield* inspection.advance();
    await inspection.requireStart(seen);
    if (!inspection.damage && inspection.prefix.count > (this.seen?.count ?? 0)) {
      this.seen = inspection.prefix;
    }
  }

  private async sign(prefix: LogPrefix, context: Context): Promise<Checkpoint> {
    const { installationId, signingKey } = this.ledger.keyring;
    const signedAt = this.ledger.clock.now();
    const data = signed({ installationId, ...prefix, signedAt }, signingKey);
    await this.ledger.run(checkpoints, undefined, context, {
      decide: () => record({ type: 'CheckpointSigned' as const, data }),
    });
    return data;
  }
}

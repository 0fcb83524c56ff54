import type { Damage, Recorded } from '@passledger/domain';
import { isAuthentic, type Ledger } from '@passledger/ledger';
import { pagesOfLog } from '@passledger/storage';
import { Chain, follows, type LogPrefix } from '../chain';
import { ScratchDatabase } from '../scratch';

export interface Inspected {
  readonly event: Recorded;
  readonly fault?: 'seal' | 'chain';
}

/** Each alarm is a mail. Past this many, streams are still refused but no longer announced. */
const MAX_ALARMS = 100;
/** Small, because requests wait while a page is being hashed. */
const PAGE = 50;

/**
 * One reading of the log from its first event, which can be continued as the log grows. It checks
 * every seal, every stream's chain and every recorded checkpoint, and raises the alarm.
 */
export class LogInspection {
  /** The first damage found. */
  damage: Damage | undefined;
  last: Recorded | undefined;
  private readonly scratch = new ScratchDatabase();
  private readonly chain = new Chain(this.scratch);
  private readonly damagedStreams = this.scratch.map<true>('damaged');
  private alarms = 0;
  private checkpointsSeen = 0;

  constructor(private readonly ledger: Ledger) {}

  get prefix(): LogPrefix {
    return { count: this.chain.count, digest: this.chain.digest };
  }

  /** Reads on to the present end of the log, a page at a time. */
  async *advance(): AsyncIterable<Inspected[]> {
    if (await this.wasCutBack()) return;
    for await (const page of pagesOfLog(this.ledger.rawLog, this.last?.cursor, PAGE)) {
      const found: Damage[] = [];
      const inspected = page.map((event) => this.inspect(event, found));
      this.last = page.at(-1);
      for (const damage of found) await this.report(damage);
      yield inspected;
    }
  }

  /** Holds the log against what an earlier reading saw, which covers a rollback while we run. */
  async requireStart(seen: LogPrefix | undefined): Promise<void> {
    if (seen && !this.damage && !this.chain.beginsWith(seen)) {
      await this.report({
        stream: 'checkpoints',
        revision: this.checkpointsSeen,
        fault: 'checkpoint',
      });
    }
  }

  close(): void {
    this.scratch.close();
  }

  private inspect(event: Recorded, found: Damage[]): Inspected {
    const { stream, revision, previousHash } = event;
    // A forged row may hold anything in place of a hash.
    const hash = typeof event.hash === 'string' ? event.hash : '';
    const head = this.chain.add({ stream, revision, previousHash, hash });
    if (!isAuthentic(event, this.ledger.keyring)) {
      found.push({ stream, revision, fault: 'seal' });
      return { event, fault: 'seal' };
    }
    if (!follows(event, head)) {
      found.push({ stream, revision: (head?.revision ?? -1) + 1, fault: 'chain' });
      return { event, fault: 'chain' };
    }
    if (event.type === 'CheckpointSigned') {
      this.checkpointsSeen += 1;
      if (!this.chain.beginsWith(event.data as LogPrefix)) {
        found.push({ stream, revision, fault: 'checkpoint' });
      }
    }
    return { event };
  }

  /** A cursor means nothing in a log that was cut back behind it. */
  private async wasCutBack(): Promise<boolean> {
    if (!this.last) return false;
    const { stream, revision, hash } = this.last;
    const [there] = await this.ledger.rawLog.readStream(stream, revision, 1);
    if (there?.hash === hash) return false;
    if (!this.damage) {
      // The stream keeps its snapshot, which may be all that shows its end to be missing.
      this.damage = { stream, revision, fault: 'chain' };
      await this.ledger.alarm.raise(this.damage);
    }
    return true;
  }

  private async report(damage: Damage): Promise<void> {
    this.damage ??= damage;
    if (this.damagedStreams.get(damage.stream)) return;
    this.damagedStreams.set(damage.stream, true);
    // Without its snapshot the stream is read from its start, and so is refused.
    if (damage.fault !== 'checkpoint') {
      await this.ledger.snapshots.discard(damage.stream).catch((err: unknown) => {
        this.ledger.logger.error({ err }, "A damaged stream's snapshot could not be discarded");
      });
    }
    if (++this.alarms <= MAX_ALARMS) await this.ledger.alarm.raise(damage);
  }
}

import type { Damage, Recorded } from '@passledger/domain';
import { isAuthentic, type Ledger } from '@passledger/ledger';
import { pagesOfLog } from '@passledger/storage';
import { Chain, follows, nextRevision, type LogPrefix } from '../chain';
import { ScratchDatabase } from '../scratch';

export interface Inspected {
  readonly event: Recorded;
  readonly damage?: Damage;
}

/** Each alarm sends a mail. Beyond this many, damaged streams are refused without an alarm. */
const MAX_ALARMS = 100;
/** Pages are small, because requests wait while one is being hashed. */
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
      const inspected = page.map((event) => ({ event, damage: this.damageIn(event) }));
      this.last = page.at(-1);
      for (const { damage } of inspected) if (damage) await this.report(damage);
      yield inspected;
    }
  }

  /** Detects a rollback while the service runs: the log must begin with what was seen earlier. */
  async requireStart(seen: LogPrefix | undefined): Promise<void> {
    if (seen && !this.damage && !this.chain.beginsWith(seen)) {
      const revision = this.checkpointsSeen;
      await this.report({ stream: 'checkpoints', revision, fault: 'checkpoint' });
    }
  }

  close(): void {
    this.scratch.close();
  }

  private damageIn(event: Recorded): Damage | undefined {
    const { stream, revision, previousHash } = event;
    // A forged row may hold anything in place of a hash.
    const hash = typeof event.hash === 'string' ? event.hash : '';
    const head = this.chain.add({ stream, revision, previousHash, hash });
    if (!isAuthentic(event, this.ledger.keyring)) return { stream, revision, fault: 'seal' };
    if (!follows(event, head)) return { stream, revision: nextRevision(head), fault: 'chain' };
    if (event.type !== 'CheckpointSigned') return undefined;
    this.checkpointsSeen += 1;
    const isSound = this.chain.beginsWith(event.data as LogPrefix);
    return isSound ? undefined : { stream, revision, fault: 'checkpoint' };
  }

  /** Checks that the last event read is still there, since our cursor is useless if it is not. */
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

import type { Checkpoint } from '@passledger/domain';
import { hashOfEvent } from '@passledger/ledger';
import { follows, nextRevision, type Chain, type StreamHead } from '../chain';
import { fingerprintOf } from '../signatures';
import {
  FIRST_VERSION,
  firstLink,
  nextLink,
  type Closing,
  type DamagedClosing,
  type EventLine,
  type Header,
} from './format';
import { isCheckpoint, type Parsed } from './parse';
import type { SigningKeys } from './signing-keys';
import { faultAt, faultWithin, type Fault, type Verification } from './verification';

/** What an auditor kept from last time. A whole export also shows which line has changed. */
export interface EarlierEvidence {
  readonly checkpoint: Checkpoint;
  readonly chain?: Chain;
}

/** Judges the lines after the header one by one, and keeps the first fault. */
export class ExportVerifier {
  fault: Fault | undefined;
  private events = 0;
  private link: string;
  private closedBy: Checkpoint | undefined;
  /** How many events, from the first, a good signature has covered so far. */
  private vouched = 0;
  /** Blank lines shift the numbering: from ordinal `from` on, an event's line is `by` greater. */
  private readonly shifts: { from: number; by: number }[] = [];

  constructor(
    private readonly header: Header,
    private readonly chain: Chain,
    private readonly signers: SigningKeys,
    private readonly earlier: EarlierEvidence | undefined,
  ) {
    this.link = firstLink(header);
  }

  read(parsed: Parsed, line: number): void {
    if (parsed.kind === 'event') this.events += 1;
    this.fault ??= this.judge(parsed, line);
    // A version 1 file has one key, so a wrong one shows at once.
    if (this.header.version === FIRST_VERSION) this.fault ??= this.signers.judgeGiven();
  }

  finish(lastLine: number): Verification {
    if (!this.closedBy) {
      const problem = 'is missing: the file ends before its signed checkpoint, so it was cut short';
      this.fault ??= faultAt('truncated', lastLine + 1, problem);
    }
    const { given, keys } = this.signers;
    const key = given ?? keys[0];
    const place = keys.findIndex((each) => key?.equals(each));
    const laterKeys = this.fault ? [] : keys.slice(place + 1).map(fingerprintOf);
    return {
      intact: !this.fault,
      fault: this.fault ?? null,
      installationId: this.header.installationId,
      events: this.events,
      checkpoint: this.fault ? null : (this.closedBy ?? null),
      since: this.earlier?.checkpoint ?? null,
      key: key ? { fingerprint: fingerprintOf(key), source: given ? 'given' : 'export' } : null,
      ...(laterKeys.length > 0 && { laterKeys }),
    };
  }

  private judge(parsed: Parsed, line: number): Fault | undefined {
    if (this.closedBy)
      return faultAt('out-of-sequence', line, 'was added after the signed checkpoint');
    if (parsed.kind === 'malformed') return faultAt('malformed', line, parsed.problem);
    const ordinal = this.chain.count + 1;
    if (this.shifts.at(-1)?.by !== line - ordinal)
      this.shifts.push({ from: ordinal, by: line - ordinal });
    if (parsed.kind === 'closing')
      return this.signers.judgeGiven() ?? this.judgeClosing(parsed.closing, line);
    const { event } = parsed;
    return (
      this.judgeLine(event, line) ??
      this.judgeStream(event, this.chain.add(event), line) ??
      this.judgeGrowth(line) ??
      this.judgeContent(event, line)
    );
  }

  private judgeLine(event: EventLine, line: number): Fault | undefined {
    if (event.damage === 'seal') {
      const problem = `was forged or edited in the store: the service found its seal broken (${placeOf(event)})`;
      return faultAt('damaged-in-store', line, problem);
    }
    if (event.damage !== undefined) {
      const problem = `does not follow the event before it in its stream: the service found one removed or moved (${placeOf(event)})`;
      return faultAt('damaged-in-store', line, problem);
    }
    if (!matchesHash(event)) {
      return faultAt('edited', line, `was edited: it does not match its hash (${placeOf(event)})`);
    }
    this.link = nextLink(this.link, event);
    const problem =
      'does not follow the line before it: a line was removed, inserted, moved or replaced here';
    return event.link === this.link ? undefined : faultAt('out-of-sequence', line, problem);
  }

  private judgeStream(
    event: EventLine,
    head: StreamHead | undefined,
    line: number,
  ): Fault | undefined {
    if (follows(event, head)) return undefined;
    const due = nextRevision(head);
    if (!head || event.revision !== due || head.ordinal <= this.vouched) {
      const problem = `does not continue its stream (${placeOf(event)}, where revision ${due} is due)`;
      return faultAt('broken-stream', line, problem);
    }
    const why = `these two events of ${event.stream} are not chained, so one of them was replaced`;
    return faultWithin('broken-stream', this.lineOf(head.ordinal), line, why);
  }

  private judgeGrowth(line: number): Fault | undefined {
    if (!this.earlier || this.chain.count > this.earlier.checkpoint.count) return undefined;
    const { checkpoint, chain } = this.earlier;
    if (chain && !chain.beginsWith(this.chain)) {
      const problem = 'is not the event that the earlier export has here';
      return faultAt('contradicts-earlier', line, problem);
    }
    if (this.chain.count < checkpoint.count || this.chain.beginsWith(checkpoint)) return undefined;
    const why = `it does not begin with the events of the earlier checkpoint, signed ${checkpoint.signedAt}`;
    return faultWithin('contradicts-earlier', this.lineOf(1), line, why);
  }

  private judgeContent(event: EventLine, line: number): Fault | undefined {
    if (event.type === 'CheckpointSigned') return this.judgeCheckpoint(event.data, line);
    if (event.type === 'InstallationCreated') return this.signers.begin(event.data.publicKey, line);
    if (event.type !== 'LogKeysRotated') return undefined;
    return this.signers.handOver(event.data, this.header, line);
  }

  private judgeCheckpoint(checkpoint: unknown, line: number): Fault | undefined {
    if (!isCheckpoint(checkpoint) || !this.signers.accepts(checkpoint)) {
      return faultAt('bad-signature', line, 'holds a checkpoint that this key did not sign');
    }
    if (checkpoint.installationId !== this.header.installationId) {
      const problem = 'holds a checkpoint of another installation than the header names';
      return faultAt('edited', line, problem);
    }
    if (!this.chain.beginsWith(checkpoint)) {
      const why = `it does not match the checkpoint on line ${line}, signed ${checkpoint.signedAt}`;
      const last = Math.min(this.lineOf(checkpoint.count), line);
      return faultWithin('contradicts-checkpoint', this.lineOf(this.vouched + 1), last, why);
    }
    this.vouched = Math.max(this.vouched, checkpoint.count);
    return undefined;
  }

  private judgeClosing(closing: Closing | DamagedClosing, line: number): Fault | undefined {
    if (!closing.checkpoint) {
      const why = `the service would not sign it, as it is not the log that it had seen before (${placeOf(closing.damage)})`;
      return faultWithin('damaged-in-store', this.lineOf(this.vouched + 1), line, why);
    }
    if (!this.signers.accepts(closing)) {
      return faultAt('bad-signature', line, 'is not signed with this key: it was edited or forged');
    }
    const { checkpoint } = closing;
    if (checkpoint.count > this.chain.count) {
      const problem = `is signed for ${checkpoint.count} events, but only ${this.chain.count} come before it: they were cut off here, or removed from line ${this.lineOf(this.vouched + 1)} on`;
      return faultAt('truncated', line, problem);
    }
    const fault = this.judgeCheckpoint(checkpoint, line);
    if (fault) return fault;
    if (checkpoint.count < this.chain.count) {
      const problem = 'was added: the signed checkpoint ends before it';
      return faultAt('out-of-sequence', this.lineOf(checkpoint.count + 1), problem);
    }
    if (closing.link !== this.link) {
      return faultWithin('edited', 1, line, 'the header or a position is not as it was signed');
    }
    if (this.earlier && this.earlier.checkpoint.count > checkpoint.count) {
      const problem = `ends the log at ${checkpoint.count} events, but the earlier checkpoint covers ${this.earlier.checkpoint.count}: the log was rolled back, or the two files are swapped`;
      return faultAt('contradicts-earlier', line, problem);
    }
    this.closedBy = checkpoint;
    return undefined;
  }

  private lineOf(ordinal: number): number {
    return ordinal + (this.shifts.findLast(({ from }) => from <= ordinal)?.by ?? 0);
  }
}

function placeOf({ stream, revision }: { stream: string; revision: number }): string {
  return `${stream.slice(0, 200)}, revision ${revision}`;
}

function matchesHash(event: EventLine): boolean {
  try {
    return hashOfEvent(event) === event.hash;
  } catch {
    // Hashing fails on data that is nested too deeply, or on a number beyond JSON's range.
    return false;
  }
}

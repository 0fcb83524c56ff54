import { sha256 } from '@passledger/crypto';
import type { Checkpoint, Sealed } from '@passledger/domain';
import type { ScratchDatabase, ScratchFile, ScratchMap } from './scratch';

/** The digest of the log's first `count` events. */
export type LogPrefix = Pick<Checkpoint, 'count' | 'digest'>;

/** A stream's latest event. `ordinal` counts from 1 along the whole log. */
export interface StreamHead {
  readonly revision: number;
  readonly hash: string;
  readonly ordinal: number;
}

type Chained = Pick<Sealed, 'stream' | 'revision' | 'hash' | 'previousHash'>;

const DIGEST_BYTES = 32;
const EMPTY_DIGEST = '00'.repeat(DIGEST_BYTES);

export function nextRevision(head: StreamHead | undefined): number {
  return (head?.revision ?? -1) + 1;
}

export function follows(event: Chained, head: StreamHead | undefined): boolean {
  return event.revision === nextRevision(head) && event.previousHash === (head?.hash ?? null);
}

/** Follows each stream's hash chain, and the digest of the whole log, as events are read. */
export class Chain implements LogPrefix {
  count = 0;
  digest = EMPTY_DIGEST;
  private readonly heads: ScratchMap<StreamHead>;
  /** The digest after each event, because a checkpoint is recorded later than what it covers. */
  private readonly digests: ScratchFile;

  constructor(scratch: ScratchDatabase) {
    this.heads = scratch.map('heads');
    this.digests = scratch.file();
  }

  /** Returns the event that came before it in its stream. */
  add({ stream, revision, hash }: Chained): StreamHead | undefined {
    const head = this.heads.get(stream);
    this.count += 1;
    this.digest = sha256(this.digest + hash);
    this.digests.write(this.count * DIGEST_BYTES, Buffer.from(this.digest, 'hex'));
    this.heads.set(stream, { revision, hash, ordinal: this.count });
    return head;
  }

  beginsWith({ count, digest }: LogPrefix): boolean {
    if (!Number.isInteger(count) || count < 0 || count > this.count) return false;
    // Nothing is written for a count of 0, so that reads as the empty digest.
    return this.digests.read(count * DIGEST_BYTES, DIGEST_BYTES).toString('hex') === digest;
  }
}

import { sha256 } from '@passledger/crypto';
import type { Checkpoint, Sealed } from '@passledger/domain';
import type { ScratchDatabase, ScratchMap } from './scratch';

/** The log's first `count` events, summed up. */
export type LogPrefix = Pick<Checkpoint, 'count' | 'digest'>;

/** A stream's latest event. `ordinal` counts from 1 along the whole log. */
export interface StreamHead {
  readonly revision: number;
  readonly hash: string;
  readonly ordinal: number;
}

type Chained = Pick<Sealed, 'stream' | 'revision' | 'hash' | 'previousHash'>;

const EMPTY_DIGEST = '0'.repeat(64);

export function follows(event: Chained, head: StreamHead | undefined): boolean {
  return (
    event.revision === (head?.revision ?? -1) + 1 && event.previousHash === (head?.hash ?? null)
  );
}

/** Both chains of a log that is being read in order: each stream's, and the digest over all. */
export class Chain implements LogPrefix {
  count = 0;
  digest = EMPTY_DIGEST;
  private readonly heads: ScratchMap<StreamHead>;
  /** A checkpoint is recorded some way after the last event that it covers. */
  private readonly digests: ScratchMap<string>;

  constructor(scratch: ScratchDatabase) {
    this.heads = scratch.map('heads');
    this.digests = scratch.map('digests');
  }

  /** Returns the event that came before it in its stream. */
  add({ stream, revision, hash }: Chained): StreamHead | undefined {
    const head = this.heads.get(stream);
    this.count += 1;
    this.digest = sha256(this.digest + hash);
    this.digests.set(this.count, this.digest);
    this.heads.set(stream, { revision, hash, ordinal: this.count });
    return head;
  }

  beginsWith({ count, digest }: LogPrefix): boolean {
    return (count === 0 ? EMPTY_DIGEST : this.digests.get(count)) === digest;
  }
}

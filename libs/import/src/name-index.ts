import { hash } from 'node:crypto';

const DIGEST_BYTES = 12;
const SLOT_BYTES = DIGEST_BYTES + 4;

/** Marks a released slot. Emptying it would hide the names that were probed past it. */
const RELEASED = 0xffff_ffff;

/**
 * The line on which each account name first stood. It is a hash table of digests in one buffer,
 * because a `Map` of a million names takes an import past its 300 MB.
 */
export class NameIndex {
  private readonly slots: Buffer;

  constructor(private room: number) {
    this.slots = Buffer.alloc(2 * room * SLOT_BYTES);
  }

  /** Gives the earlier line of this name, or else remembers this one. */
  claim(accountName: string, line: number): number | undefined {
    const { at, digest } = this.slotOf(accountName);
    const earlier = this.lineAt(at);
    if (earlier !== 0 && earlier !== RELEASED) return earlier;
    if (earlier === 0 && this.room-- === 0)
      throw new Error('The file grew while it was being imported.');
    digest.copy(this.slots, at);
    this.slots.writeUInt32LE(line, at + DIGEST_BYTES);
    return undefined;
  }

  /** Frees a claimed name for a later line. */
  release(accountName: string): void {
    this.slots.writeUInt32LE(RELEASED, this.slotOf(accountName).at + DIGEST_BYTES);
  }

  /** The slot that holds the name, or the empty one that would. */
  private slotOf(accountName: string): { at: number; digest: Buffer } {
    const { slots } = this;
    const digest = hash('sha256', accountName.toLowerCase(), 'buffer').subarray(0, DIGEST_BYTES);
    let at = (digest.readUInt32LE() * SLOT_BYTES) % slots.length;
    while (this.lineAt(at) !== 0 && digest.compare(slots, at, at + DIGEST_BYTES) !== 0) {
      at = (at + SLOT_BYTES) % slots.length;
    }
    return { at, digest };
  }

  private lineAt(at: number): number {
    return this.slots.readUInt32LE(at + DIGEST_BYTES);
  }
}

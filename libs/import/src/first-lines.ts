import { hash } from 'node:crypto';

const DIGEST_BYTES = 12;
const SLOT_BYTES = DIGEST_BYTES + 4;

/**
 * The line on which each account name first stood. It is a hash table of digests in one buffer,
 * because a `Map` of a million names takes an import past its 300 MB.
 */
export class FirstLines {
  private readonly slots: Buffer;

  constructor(private room: number) {
    this.slots = Buffer.alloc(2 * room * SLOT_BYTES);
  }

  /** Gives the earlier line of this name, or else remembers this one. */
  claim(accountName: string, line: number): number | undefined {
    const { slots } = this;
    const digest = hash('sha256', accountName.toLowerCase(), 'buffer').subarray(0, DIGEST_BYTES);
    let at = (digest.readUInt32LE() * SLOT_BYTES) % slots.length;
    while (this.lineAt(at) !== 0) {
      if (digest.compare(slots, at, at + DIGEST_BYTES) === 0) return this.lineAt(at);
      at = (at + SLOT_BYTES) % slots.length;
    }
    if (this.room === 0) throw new Error('The file grew while it was being imported.');
    this.room -= 1;
    digest.copy(slots, at);
    slots.writeUInt32LE(line, at + DIGEST_BYTES);
    return undefined;
  }

  private lineAt(at: number): number {
    return this.slots.readUInt32LE(at + DIGEST_BYTES);
  }
}

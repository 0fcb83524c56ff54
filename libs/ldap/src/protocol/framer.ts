import { MalformedError, sizeOfMessage } from './ber';

/** Cuts a stream of bytes into whole messages, however they were split on the way. */
export class Framer {
  private chunks: Buffer[] = [];
  private held = 0;
  /** Nothing is joined until this much has come, so that a trickle costs no copying. */
  private needed = 1;

  get isEmpty(): boolean {
    return this.held === 0;
  }

  add(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.held += chunk.length;
    // Each chunk costs far more memory than the one byte that it may hold.
    if (this.chunks.length > 256) this.chunks = [Buffer.concat(this.chunks)];
  }

  /** The next message, if all of it has come. One that is too large is known by its header. */
  take(maxBytes: number): Buffer | undefined {
    const [first] = this.chunks;
    if (!first || this.held < this.needed) return undefined;
    const bytes = this.chunks.length === 1 ? first : Buffer.concat(this.chunks);
    const size = sizeOfMessage(bytes);
    if (size !== undefined && size > maxBytes) {
      throw new MalformedError(`A message may have ${maxBytes} bytes.`);
    }
    const taken = size !== undefined && size <= bytes.length ? size : 0;
    this.held -= taken;
    this.chunks = this.held > 0 ? [bytes.subarray(taken)] : [];
    this.needed = taken > 0 ? 1 : (size ?? this.held + 1);
    return taken > 0 ? bytes.subarray(0, taken) : undefined;
  }
}

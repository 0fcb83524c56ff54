import type { Socket } from 'node:net';
import { TLSSocket, type SecureContext } from 'node:tls';
import { LIMITS } from './limits';
import { Framer } from './protocol/framer';

/** This is how long the final message gets to reach a peer that is still sending. */
const LINGER_MS = 1000;

/** Reads whole messages from a socket when asked, and writes only as fast as the peer reads. */
export class MessageSocket {
  readonly closed: Promise<void>;
  isOpen = true;
  private readonly framer = new Framer();
  private drained: Promise<void> | undefined;

  constructor(
    private socket: Socket,
    private readonly onBytes: () => void,
  ) {
    this.closed = new Promise((resolve) => {
      socket.once('close', () => {
        this.isOpen = false;
        resolve();
      });
    });
    socket.setNoDelay().on('error', () => socket.destroy());
  }

  get holdsBytes(): boolean {
    return !this.framer.isEmpty;
  }

  get isStalled(): boolean {
    return this.drained !== undefined;
  }

  /** Returns the next whole message. If there is none, `onBytes` is called when more arrives. */
  take(maxBytes: number): Buffer | undefined {
    const message = this.framer.take(maxBytes);
    if (message) return message;
    if (this.socket.listenerCount('data') === 0) this.socket.on('data', this.receive);
    this.socket.resume();
    return undefined;
  }

  async write(bytes: Buffer): Promise<void> {
    const { socket } = this;
    if (!this.isOpen) return;
    if (!socket.writableCorked) {
      // Corking until the next tick lets the entries of a search share packets.
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    if (socket.write(bytes)) return;
    await (this.drained ??= new Promise((resolve) => {
      const done = (): void => {
        socket.off('drain', done).off('close', done);
        this.drained = undefined;
        resolve();
      };
      socket.on('drain', done).on('close', done);
    }));
  }

  /** Sends `lastPlain`, and speaks TLS from then on. */
  async secure(secureContext: SecureContext, lastPlain?: Buffer): Promise<void> {
    const plain = this.socket.off('data', this.receive);
    if (lastPlain) await new Promise((resolve) => plain.write(lastPlain, resolve));
    if (plain.destroyed || !this.isOpen) return;
    const tls = (this.socket = new TLSSocket(plain, { isServer: true, secureContext }));
    tls.disableRenegotiation();
    const cut = (): void => void tls.destroy();
    const slow = setTimeout(cut, LIMITS.handshakeSeconds * 1000);
    const settle = (): void => clearTimeout(slow);
    tls.on('error', cut).once('secure', settle).once('close', settle);
    // Node reports a failed handshake or a bad record only through this undocumented event.
    tls.on('_tlsError', cut);
  }

  end(finalMessage?: Buffer): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const { socket } = this;
    // Unread bytes would turn the close into a reset, and the peer could lose the final message.
    socket.off('data', this.receive).resume();
    socket.end(finalMessage ?? '');
    const timer = setTimeout(() => socket.destroy(), LINGER_MS);
    void this.closed.then(() => clearTimeout(timer));
  }

  private readonly receive = (chunk: Buffer): void => {
    this.socket.pause();
    this.framer.add(chunk);
    this.onBytes();
  };
}

import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { BerReader } from 'ldapts';
import * as write from '../../../libs/ldap/src/testing/messages';

export interface Answer {
  code: number;
  message: string;
  /** The password policy control in hex, if one came. */
  policy?: string;
  cookie?: string;
  value?: string;
  entries: ({ dn: string } & Record<string, any>)[];
}

function partsOf(bytes: Buffer) {
  const reader = new BerReader(bytes);
  const parts = [];
  while (reader.remain > 0) {
    const tag = reader.peek()!;
    parts.push({ tag, bytes: reader.readString(tag, true)! });
  }
  return parts;
}

const valuesOf = (bytes: Buffer) => partsOf(bytes).map((part) => part.bytes);

/** A client that shows what libraries hide: the controls, the notices and the closing. */
export class Peer {
  /** The code of the notice of disconnection, if one came. */
  readonly closed: Promise<number | undefined>;
  /** By the id of the request, whether or not its result has come. */
  readonly entries = new Map<number, Answer['entries']>();
  lastId = 0;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private held = Buffer.alloc(0);
  private notice?: number;

  constructor(public socket: Socket) {
    socket.on('error', () => undefined).on('data', this.receive);
    this.closed = new Promise((resolve) => socket.once('close', () => resolve(this.notice)));
  }

  static async connect(url: string, localAddress?: string) {
    const socket = connect({ host: '127.0.0.1', port: Number(new URL(url).port), localAddress });
    await once(socket, 'connect');
    return new Peer(socket.setNoDelay());
  }

  /** Resolves to the name in the server's certificate. */
  async handshake(ca: string[]) {
    const socket = connectTls({
      socket: this.socket.off('data', this.receive),
      ca,
      host: '127.0.0.1',
    });
    await once(socket, 'secureConnect');
    this.socket = socket.on('error', () => undefined).on('data', this.receive);
    return socket.getPeerCertificate().subject.CN;
  }

  send(operation: Buffer, ...controls: Buffer[]) {
    this.socket.write(write.message(++this.lastId, operation, ...controls));
    return this.lastId;
  }

  ask(operation: Buffer, ...controls: Buffer[]) {
    return new Promise<Answer>((resolve, reject) => {
      this.waiting.set(this.send(operation, ...controls), resolve);
      void this.closed.then((notice) => reject(new Error(`Closed, with the notice ${notice}.`)));
    });
  }

  bind(dn: string, password: string | Buffer) {
    return this.ask(write.bind(dn, password), write.POLICY);
  }

  search(...request: Parameters<typeof write.search>) {
    return this.ask(write.search(...request));
  }

  async whoAmI() {
    return (await this.ask(write.WHO_AM_I)).value;
  }

  private readonly receive = (chunk: Buffer) => {
    this.held = Buffer.concat([this.held, chunk]);
    for (;;) {
      const reader = new BerReader(this.held);
      const message = reader.readString(0x30, true);
      if (!message) return;
      this.held = reader.remainingBuffer as Buffer<ArrayBuffer>;
      this.take(message);
    }
  };

  private take(message: Buffer) {
    const [{ bytes: idBytes }, operation, controls] = partsOf(message);
    const id = idBytes.readUIntBE(0, idBytes.length);
    const entries = this.entries.get(id) ?? [];
    this.entries.set(id, entries);
    const parts = partsOf(operation.bytes);
    if (operation.tag === 0x64) {
      const attributes = valuesOf(parts[1].bytes).map((each) => {
        const [name, values] = valuesOf(each);
        return [String(name), valuesOf(values).map(String)];
      });
      entries.push({ dn: String(parts[0].bytes), ...Object.fromEntries(attributes) });
      return;
    }
    const answer: Answer = { code: parts[0].bytes[0], message: String(parts[2].bytes), entries };
    answer.value = parts.find(({ tag }) => tag === 0x8b)?.bytes.toString();
    for (const [oid, value] of valuesOf(controls?.bytes ?? Buffer.alloc(0)).map(valuesOf)) {
      if (String(oid) === write.POLICY_OID) answer.policy = value.toString('hex');
      else answer.cookie = String(valuesOf(valuesOf(value)[0])[1]);
    }
    if (id === 0) this.notice = answer.code;
    this.waiting.get(id)?.(answer);
  }
}

/** The code, and the error of the password policy control if it holds one: `49 0`. */
export function outcome({ code, policy = '' }: Answer) {
  const error = /^30038101(..)$/.exec(policy)?.[1];
  return error ? `${code} ${parseInt(error, 16)}` : String(code);
}

/** The DNs that a search finds, or else its code. */
export const dns = async (peer: Peer, ...request: Parameters<Peer['search']>) => {
  const { code, entries } = await peer.search(...request);
  return code === 0 ? entries.map(({ dn }) => dn) : code;
};

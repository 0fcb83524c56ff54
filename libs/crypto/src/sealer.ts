import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';

const FORMAT = 1;
const [KEY_ID, NONCE, TAG] = [8, 12, 16];
const HEADER = 1 + KEY_ID;

export const MASTER_KEY_BYTES = 32;

function derive(masterKey: Buffer, purpose: string, bytes: number): Buffer {
  return Buffer.from(hkdfSync('sha256', masterKey, '', `passledger ${purpose}`, bytes));
}

/** Names a master key without revealing it. */
export function masterKeyId(masterKey: Buffer): string {
  return derive(masterKey, 'key id', KEY_ID).toString('hex');
}

/** Names the master key that a value was sealed under. */
export function masterKeyIdOf(sealed: Buffer): string {
  return sealed.subarray(1, HEADER).toString('hex');
}

/** AES-256-GCM. A sealed value is: format, master key id, nonce, ciphertext, tag. */
export class Sealer {
  private readonly header: Buffer;
  private readonly key: Buffer;
  private readonly keys: ReadonlyMap<string, Buffer>;

  /** Seals with the first key. The others only open, while a rotation is under way. */
  constructor(masterKey: Buffer, ...formerKeys: readonly Buffer[]) {
    this.header = Buffer.concat([Buffer.of(FORMAT), Buffer.from(masterKeyId(masterKey), 'hex')]);
    this.key = derive(masterKey, 'vault', 32);
    this.keys = new Map(
      [masterKey, ...formerKeys].map((key) => [masterKeyId(key), derive(key, 'vault', 32)]),
    );
  }

  /** `context` is authenticated too, so that a value cannot be moved to another place. */
  seal(plain: string, context: string): Buffer {
    const nonce = randomBytes(NONCE);
    const cipher = createCipheriv('aes-256-gcm', this.key, nonce).setAAD(Buffer.from(context));
    const body = [cipher.update(plain, 'utf8'), cipher.final(), cipher.getAuthTag()];
    return Buffer.concat([this.header, nonce, ...body]);
  }

  /** Undefined for a value that was altered, moved, or sealed under another key. */
  open(sealed: Buffer, context: string): string | undefined {
    const key = this.keys.get(masterKeyIdOf(sealed));
    if (!key || sealed[0] !== FORMAT || sealed.length < HEADER + NONCE + TAG) return undefined;
    const nonce = sealed.subarray(HEADER, HEADER + NONCE);
    const decipher = createDecipheriv('aes-256-gcm', key, nonce, { authTagLength: TAG })
      .setAAD(Buffer.from(context))
      .setAuthTag(sealed.subarray(-TAG));
    try {
      const plain = decipher.update(sealed.subarray(HEADER + NONCE, -TAG));
      return Buffer.concat([plain, decipher.final()]).toString('utf8');
    } catch {
      return undefined;
    }
  }

  isCurrent(sealed: Buffer): boolean {
    return this.header.equals(sealed.subarray(0, HEADER));
  }
}

import { StartError } from '@passledger/storage';
import { ignoring } from './ignoring';
import { UnreadableEntryError, type Vault } from './vault';

/** Short seals are safe here: they never leave the vault, and a wrong guess raises the alarm. */
const SEAL_BYTES = 8;
/** Well within what EventStoreDB takes in one append. */
const PAGE_BYTES = 128 * 1024;

/** A seal, shortened from an HMAC in hex. */
export function shortSeal(mac: string): bigint {
  return BigInt(`0x${mac.slice(0, 2 * SEAL_BYTES)}`);
}

/**
 * Lets the current key vouch for the events that were sealed before a key rotation. Events are
 * never rewritten, so their new seals are kept in the vault, as one sorted list.
 */
export class EarlierSeals {
  private constructor(private readonly sorted: Buffer) {}

  static of(batches: readonly BigUint64Array[]): EarlierSeals {
    const all = new BigUint64Array(batches.reduce((sum, { length }) => sum + length, 0));
    let filled = 0;
    for (const batch of batches) {
      all.set(batch, filled);
      filled += batch.length;
    }
    const sorted = Buffer.alloc(all.byteLength);
    all.sort().forEach((seal, index) => sorted.writeBigUInt64BE(seal, index * SEAL_BYTES));
    return new EarlierSeals(sorted);
  }

  static async read(vault: Vault, keyId: string, count: number): Promise<EarlierSeals> {
    const sorted = Buffer.alloc(count * SEAL_BYTES);
    for (let at = 0; at < sorted.length; at += PAGE_BYTES) {
      const id = pageId(keyId, at);
      const page = await vault.get<string>('seals', id).catch(ignoring(UnreadableEntryError));
      if (!page) {
        throw new StartError(
          `Vault entry seals/${id} is missing or altered, so earlier events cannot be checked. Restore the store from a backup.`,
        );
      }
      sorted.write(page.value, at, 'base64');
    }
    return new EarlierSeals(sorted);
  }

  /** Destroys the seals of replaced keys, and of keys from a rotation that was interrupted. */
  static async keepOnly(vault: Vault, keyId: string): Promise<void> {
    for await (const { id } of vault.list('seals')) {
      if (!id.startsWith(`${keyId}.`)) await vault.destroy('seals', [id]);
    }
  }

  get count(): number {
    return this.sorted.length / SEAL_BYTES;
  }

  has(seal: bigint): boolean {
    for (let [low, high] = [0, this.count]; low < high;) {
      const middle = (low + high) >>> 1;
      const there = this.sorted.readBigUInt64BE(middle * SEAL_BYTES);
      if (there === seal) return true;
      if (there < seal) low = middle + 1;
      else high = middle;
    }
    return false;
  }

  async write(vault: Vault, keyId: string): Promise<void> {
    for (let at = 0; at < this.sorted.length; at += PAGE_BYTES) {
      const value = this.sorted.toString('base64', at, at + PAGE_BYTES);
      const page = { id: pageId(keyId, at), owner: 'installation', value };
      if ((await vault.put('seals', page, 'new')) === 'conflict') {
        throw new Error(`Vault entry seals/${page.id} already exists.`);
      }
    }
  }
}

function pageId(keyId: string, offset: number): string {
  return `${keyId}.${offset / PAGE_BYTES}`;
}

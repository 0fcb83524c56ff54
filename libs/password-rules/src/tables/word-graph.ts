import { endianness } from 'node:os';

/** Where every word begins. */
export const ROOT = 0;
export const NOWHERE = -1;

/**
 * Words with a positive number each, as a trie whose equal branches are stored once. A node is a
 * slot with its count of edges and its number, then a slot for each edge with its unit and target.
 */
export class WordGraph {
  private constructor(
    private readonly units: Uint16Array,
    private readonly targets: Uint32Array,
  ) {}

  static of(entries: ReadonlyMap<string, number>): WordGraph {
    const words = [...entries.keys()].sort();
    // The root is finished last, so its slots are set aside.
    const rootSlots = 1 + new Set(words.flatMap((word) => word[0] ?? [])).size;
    const units = new Array<number>(rootSlots).fill(0);
    const targets = [...units];
    const stored = new Map<string, number>();

    /** The node of the words in [low, high), which share `depth` units. */
    const store = (low: number, high: number, depth: number): number => {
      const value = words[low]?.length === depth ? entries.get(words[low++] ?? '') : 0;
      const slots: [number, number][] = [];
      for (let end = low; low < high; low = end) {
        const unit = words[low]?.charCodeAt(depth) ?? 0;
        while (end < high && words[end]?.charCodeAt(depth) === unit) end++;
        slots.push([unit, store(low, end, depth + 1)]);
      }
      slots.unshift([slots.length, value ?? 0]);
      const key = slots.join();
      const node = depth === 0 ? ROOT : (stored.get(key) ?? units.length);
      stored.set(key, node);
      slots.forEach((slot, index) => ([units[node + index], targets[node + index]] = slot));
      return node;
    };
    store(0, words.length, 0);
    return new WordGraph(Uint16Array.from(units), Uint32Array.from(targets));
  }

  /** Takes over what `toBytes` gave, without a copy. The bytes must start on a multiple of four. */
  static fromBytes(bytes: Buffer): WordGraph {
    const slots = bytes.length / 6;
    swapIfBigEndian(bytes);
    return new WordGraph(
      new Uint16Array(bytes.buffer, bytes.byteOffset + 4 * slots, slots),
      new Uint32Array(bytes.buffer, bytes.byteOffset, slots),
    );
  }

  toBytes(): Buffer {
    const arrays = [this.targets, this.units];
    return swapIfBigEndian(Buffer.concat(arrays.map(({ buffer }) => new Uint8Array(buffer))));
  }

  /** The node that `text` leads to, or NOWHERE. */
  follow(node: number, text: string): number {
    for (let at = 0; at < text.length && node !== NOWHERE; at++) {
      const unit = text.charCodeAt(at);
      const last = node + (this.units[node] ?? 0);
      let edge = node + 1;
      while (edge <= last && this.units[edge] !== unit) edge++;
      node = edge <= last ? (this.targets[edge] ?? NOWHERE) : NOWHERE;
    }
    return node;
  }

  /** The number of the word that ends at a node, or 0. */
  valueAt(node: number): number {
    return node === NOWHERE ? 0 : (this.targets[node] ?? 0);
  }
}

function swapIfBigEndian(bytes: Buffer): Buffer {
  if (endianness() === 'BE') {
    const targetBytes = (bytes.length / 6) * 4;
    bytes.subarray(0, targetBytes).swap32();
    bytes.subarray(targetBytes).swap16();
  }
  return bytes;
}

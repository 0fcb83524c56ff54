import { randomInt } from 'node:crypto';
import { PagedFile } from './paged-file';

/** A slot of the index holds a key's hash (4 bytes, never zero) and its record's position (6). */
const SLOT = 10;
/** A record starts with its room and the length of its text, 4 bytes each. */
const HEADER = 8;
const FIRST_SLOTS = 2 ** 13;
const INDEX_CACHE = 10 * 2 ** 20;
const RECORD_CACHE = 4 * 2 ** 20;

/**
 * A hash table of texts in two temporary files: the records, and an index with linear probing. A
 * record's text is its key, a line break and its value. Keys must hold no line break, and an empty
 * value stands for none.
 */
export class DiskTable {
  private readonly records = new PagedFile(RECORD_CACHE);
  private end = 0;
  private slots = FIRST_SLOTS;
  private index = indexFor(FIRST_SLOTS);
  private keys = 0;
  /** Random, so that a file cannot be prepared with keys that all collide. */
  private readonly seed = randomInt(2 ** 32);

  get(key: string): string {
    return this.find(key, this.hashOf(key)).value ?? '';
  }

  set(key: string, value: string): void {
    const hash = this.hashOf(key);
    const { slot, position } = this.find(key, hash);
    if (position === undefined && value === '') return;
    const text = `${key}\n${value}`;
    const length = Buffer.byteLength(text);
    if (position !== undefined) {
      const room = this.records.read(position, HEADER).readUInt32LE(0);
      if (length <= room) return this.writeRecord(position, room, text);
      this.writeRecord(position, room, '');
    }
    // Spare room lets most later values stay in place, which bounds the size of the file.
    const room = Math.ceil(length * (position === undefined ? 1.1 : 1.5));
    this.writeRecord(this.end, room, text);
    this.writeSlot(slot, hash, this.end);
    this.end += HEADER + room;
    if (position === undefined && ++this.keys > this.slots / 2) this.grow();
  }

  /** In the order of the records, which does not depend on the seed. */
  *values(): Iterable<string> {
    for (let position = 0; position < this.end;) {
      const text = this.textAt(position);
      const value = text.slice(text.indexOf('\n') + 1);
      if (value !== '') yield value;
      position += HEADER + this.records.read(position, HEADER).readUInt32LE(0);
    }
  }

  close(): void {
    this.index.close();
    this.records.close();
  }

  /** Returns the key's slot and record, or else the free slot where the key belongs. */
  private find(key: string, hash: number): { slot: number; position?: number; value?: string } {
    for (let slot = hash % this.slots; ; slot = (slot + 1) % this.slots) {
      const bytes = this.index.read(slot * SLOT, SLOT);
      const found = bytes.readUInt32LE(0);
      if (found === 0) return { slot };
      if (found !== hash) continue;
      const position = bytes.readUIntLE(4, 6);
      const text = this.textAt(position);
      if (text.startsWith(`${key}\n`)) return { slot, position, value: text.slice(key.length + 1) };
    }
  }

  private textAt(position: number): string {
    const length = this.records.read(position, HEADER).readUInt32LE(4);
    return this.records.read(position + HEADER, length).toString();
  }

  private writeRecord(position: number, room: number, text: string): void {
    const bytes = Buffer.allocUnsafe(HEADER + Buffer.byteLength(text));
    bytes.writeUInt32LE(room, 0);
    bytes.writeUInt32LE(bytes.write(text, HEADER), 4);
    this.records.write(position, bytes);
  }

  private writeSlot(slot: number, hash: number, position: number): void {
    const bytes = Buffer.allocUnsafe(SLOT);
    bytes.writeUInt32LE(hash, 0);
    bytes.writeUIntLE(position, 4, 6);
    this.index.write(slot * SLOT, bytes);
  }

  private grow(): void {
    const { index: old, slots: oldSlots } = this;
    this.slots *= 2;
    this.index = indexFor(this.slots);
    try {
      for (let from = 0; from < oldSlots; from++) {
        const bytes = old.read(from * SLOT, SLOT);
        const hash = bytes.readUInt32LE(0);
        if (hash === 0) continue;
        let slot = hash % this.slots;
        while (this.index.read(slot * SLOT, SLOT).readUInt32LE(0) !== 0)
          slot = (slot + 1) % this.slots;
        this.index.write(slot * SLOT, bytes);
      }
    } finally {
      old.close();
    }
  }

  /** The hash only spreads the keys out. `find` compares whole keys, so collisions are harmless. */
  private hashOf(key: string): number {
    let hash = this.seed;
    for (let at = 0; at < key.length; at++) {
      hash = Math.imul(hash ^ key.charCodeAt(at), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash >>> 0 || 1;
  }
}

function indexFor(slots: number): PagedFile {
  return new PagedFile(Math.min(slots * SLOT, INDEX_CACHE));
}

import { createHash } from 'node:crypto';

/** A seeded source of choices, so that every run measures the same corpus. */
export class Random {
  private draws = 0;

  constructor(private readonly seed: string) {}

  /** A whole number from `least` to `most`, both included. */
  int(least: number, most: number): number {
    const digest = createHash('sha256').update(`${this.seed}:${this.draws++}`).digest();
    return least + (digest.readUIntBE(0, 6) % (most - least + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.int(0, items.length - 1)] as T;
  }

  /** Different items, in random order. */
  some<T>(items: readonly T[], count: number): T[] {
    const chosen = new Set<T>();
    while (chosen.size < count) chosen.add(this.pick(items));
    return [...chosen];
  }

  text(alphabet: string, length: number): string {
    const characters = Array.from(alphabet);
    return Array.from({ length }, () => this.pick(characters)).join('');
  }

  digits(length: number): string {
    return this.text('0123456789', length);
  }
}

import { isDeepStrictEqual } from 'node:util';
import { later, type Instant } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';

type StoredTimes = [name: string, time: Instant][];

/**
 * Times of last use that the access rows cannot give: those of clients, and those of accounts whose
 * rows have expired. A few vault entries hold them all.
 */
export class LastUses {
  private constructor(
    private readonly ledger: Ledger,
    private readonly entryOf: (name: string) => string,
  ) {}

  static ofClients(ledger: Ledger): LastUses {
    return new LastUses(ledger, () => 'clients');
  }

  /** In 256 entries, each of which stays under EventStoreDB's limit up to three million accounts. */
  static ofAccounts(ledger: Ledger): LastUses {
    return new LastUses(ledger, (name) => `uses.${ledger.keyring.idFor('use', name).slice(0, 2)}`);
  }

  /** A reader for one query: it fetches no entry twice. */
  reader(): (name: string) => Promise<Instant | null> {
    const fetched = new Map<string, Promise<Map<string, Instant>>>();
    return async (name) => {
      const id = this.entryOf(name);
      const entry = fetched.get(id) ?? this.read(id);
      fetched.set(id, entry);
      return (await entry).get(name) ?? null;
    };
  }

  /** No time ever moves back, so instances may do this in any order, and again. */
  advance(uses: ReadonlyMap<string, Instant>): Promise<void> {
    return this.change(uses.keys(), (name, known = '') => later(known, uses.get(name) ?? ''));
  }

  forget(names: Iterable<string>): Promise<void> {
    return this.change(names, () => undefined);
  }

  private async change(
    names: Iterable<string>,
    timeOf: (name: string, known?: Instant) => Instant | undefined,
  ): Promise<void> {
    const byEntry = new Map<string, Set<string>>();
    for (const name of names) {
      const id = this.entryOf(name);
      byEntry.set(id, (byEntry.get(id) ?? new Set<string>()).add(name));
    }
    for (const [id, some] of byEntry) {
      await this.ledger.vault.update<StoredTimes>('access', id, (entry) => {
        const times = new Map(entry?.value);
        for (const name of some) {
          const time = timeOf(name, times.get(name));
          if (time === undefined) times.delete(name);
          else times.set(name, time);
        }
        const value = [...times];
        if (isDeepStrictEqual(value, entry?.value ?? [])) return undefined;
        return { owner: 'installation', value };
      });
    }
  }

  private async read(id: string): Promise<Map<string, Instant>> {
    return new Map((await this.ledger.vault.get<StoredTimes>('access', id))?.value);
  }
}

import { later, type Instant } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';

type Times = Map<string, Instant>;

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
    const fetched = new Map<string, Promise<{ times: Times }>>();
    return async (name) => {
      const id = this.entryOf(name);
      const entry = fetched.get(id) ?? this.read(id);
      fetched.set(id, entry);
      return (await entry).times.get(name) ?? null;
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
      for (;;) {
        const { times, version } = await this.read(id);
        const changed = [...some].filter(
          (name) => timeOf(name, times.get(name)) !== times.get(name),
        );
        if (changed.length === 0) break;
        for (const name of changed) {
          const time = timeOf(name, times.get(name));
          if (time === undefined) times.delete(name);
          else times.set(name, time);
        }
        const entry = { id, owner: 'installation', value: [...times] };
        if ((await this.ledger.vault.put('access', entry, version)) !== 'conflict') break;
      }
    }
  }

  private async read(id: string): Promise<{ times: Times; version: number | 'new' }> {
    const entry = await this.ledger.vault.get<[string, Instant][]>('access', id);
    return { times: new Map(entry?.value), version: entry?.version ?? 'new' };
  }
}

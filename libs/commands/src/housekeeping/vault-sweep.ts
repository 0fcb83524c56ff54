import { Injectable } from '@nestjs/common';
import {
  accounts,
  addressLinkHolds,
  after,
  clients,
  groups,
  HOUR,
  parseStream,
  passed,
  recoveryLinkHolds,
  type Aggregate,
  type Fact,
} from '@passledger/domain';
import {
  DamagedStreamError,
  Ledger,
  type OpenedEntry,
  type StoredSecret,
} from '@passledger/ledger';
import { hasWaitingLetters, Projector } from '@passledger/projections';

/** Far longer than a command takes between writing an entry and appending its event. */
const GRACE = HOUR;
/** Bounds the sweep's memory. A stream is replayed once for all its notes among so many. */
const NOTES_AT_ONCE = 100_000;

/** Destroys what has timed out, and what a crash left behind. */
@Injectable()
export class VaultSweep {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  /** `pause` is awaited at each entry, to slow the sweep down or, by throwing, to end it. */
  async run(pause: () => Promise<void>): Promise<void> {
    const { vault } = this.ledger;
    const now = this.ledger.clock.now();
    for (const shelf of ['sessions', 'replies'] as const) {
      for await (const { id, discardAt, version } of vault.list(shelf)) {
        await pause();
        // Ids are used again, so the entry may have been written since it was listed.
        if (passed(discardAt ?? null, now)) await vault.destroy(shelf, [id], version);
      }
    }

    const notes = new Map<string, Set<string>>();
    let noted = 0;
    for await (const entry of vault.list<StoredSecret>('secrets')) {
      await pause();
      const { id, owner, value, writtenAt } = entry;
      if (!passed(after(writtenAt, GRACE), now)) continue;
      if (value.kind === 'note' && parseStream(owner).category !== clients.category) {
        notes.set(owner, (notes.get(owner) ?? new Set<string>()).add(id));
        if (++noted % NOTES_AT_ONCE === 0) await this.sweepNotes(notes, pause);
      } else if (!(await this.isNeeded(entry).catch(ifDamaged(true)))) {
        await vault.destroy('secrets', [id]);
      }
    }
    await this.sweepNotes(notes, pause);
  }

  /** Empties `notes`, which holds their ids by stream. */
  private async sweepNotes(
    notes: Map<string, Set<string>>,
    pause: () => Promise<void>,
  ): Promise<void> {
    for (const [owner, ids] of notes) {
      await pause();
      await this.ledger.vault.destroy(
        'secrets',
        await this.spentNotes(owner, ids).catch(ifDamaged([])),
      );
    }
    notes.clear();
  }

  private async spentNotes(owner: string, ids: Set<string>): Promise<string[]> {
    const { category, id: name } = parseStream(owner);
    if (category === groups.category) return this.unnamed(ids, groups, name);
    const { state } = await this.ledger.load(accounts, name);
    return state.status === 'open' ? this.unnamed(ids, accounts, name) : [...ids];
  }

  private async isNeeded({
    id,
    owner,
    value: { kind },
  }: OpenedEntry<StoredSecret>): Promise<boolean> {
    const { category, id: name } = parseStream(owner);
    if (category === clients.category) {
      return clients.secretsOf((await this.ledger.load(clients, name)).state).includes(id);
    }
    if (category === groups.category) {
      return groups.secretsOf((await this.ledger.load(groups, name)).state).includes(id);
    }
    const { state: account, now } = await this.ledger.load(accounts, name);
    if (account.status !== 'open') return false;
    if (kind === 'recovery-link') return recoveryLinkHolds(account, id, now);
    if (kind === 'address-link') return addressLinkHolds(account, id, now);
    if (kind !== 'contact') return accounts.secretsOf(account).includes(id);
    return (
      id === account.contactId ||
      (await this.projector.read((tables) => hasWaitingLetters(tables, name)))
    );
  }

  /** No state remembers a note: it is needed if an event names it. */
  private async unnamed<State, Event extends Fact>(
    ids: Set<string>,
    aggregate: Aggregate<State, Event>,
    name: string,
  ): Promise<string[]> {
    const left = new Set<unknown>(ids);
    const strike = (value: unknown): void => {
      if (typeof value === 'object' && value !== null) Object.values(value).forEach(strike);
      else left.delete(value);
    };
    for await (const { event } of this.ledger.replay(aggregate, name)) {
      strike(event.data);
      if (left.size === 0) break;
    }
    return [...ids].filter((id) => left.has(id));
  }
}

/** A damaged stream may yet be restored, so it loses nothing. */
function ifDamaged<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof DamagedStreamError) return fallback;
    throw error;
  };
}

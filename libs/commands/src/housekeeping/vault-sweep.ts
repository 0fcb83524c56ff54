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
    for (const shelf of ['sessions', 'replies', 'secrets'] as const) {
      for await (const entry of vault.list<StoredSecret>(shelf)) {
        await pause();
        const spent =
          shelf === 'secrets'
            ? passed(after(entry.writtenAt, GRACE), now) && !(await this.isNeeded(entry))
            : passed(entry.discardAt ?? null, now);
        if (spent) await vault.destroy(shelf, [entry.id]);
      }
    }
  }

  private async isNeeded({
    id,
    owner,
    value: { kind },
  }: OpenedEntry<StoredSecret>): Promise<boolean> {
    const { category, id: name } = parseStream(owner);
    try {
      if (category === clients.category) {
        return clients.secretsOf((await this.ledger.load(clients, name)).state).includes(id);
      }
      if (category === groups.category) {
        if (kind === 'note') return await this.isNamed(id, groups, name);
        return groups.secretsOf((await this.ledger.load(groups, name)).state).includes(id);
      }
      const { state: account, now } = await this.ledger.load(accounts, name);
      if (account.status !== 'open') return false;
      if (kind === 'note') return await this.isNamed(id, accounts, name);
      if (kind === 'recovery-link') return recoveryLinkHolds(account, id, now);
      if (kind === 'address-link') return addressLinkHolds(account, id, now);
      if (kind !== 'contact') return accounts.secretsOf(account).includes(id);
      return (
        id === account.contactId ||
        (await this.projector.read((tables) => hasWaitingLetters(tables, name)))
      );
    } catch (error) {
      // The stream may yet be restored.
      if (error instanceof DamagedStreamError) return true;
      throw error;
    }
  }

  /** No state remembers a note: it is needed if an event names it. */
  private async isNamed<State, Event extends Fact>(
    id: string,
    aggregate: Aggregate<State, Event>,
    name: string,
  ): Promise<boolean> {
    for await (const { event } of this.ledger.replay(aggregate, name)) {
      if (JSON.stringify(event.data).includes(id)) return true;
    }
    return false;
  }
}

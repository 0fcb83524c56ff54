import {
  accounts,
  addressLinkHolds,
  clients,
  groups,
  parseStream,
  recoveryLinkHolds,
  webhooks,
  type Aggregate,
  type Fact,
  type VaultId,
} from '@passledger/domain';
import type { Ledger, OpenedEntry, StoredSecret } from '@passledger/ledger';
import { hasWaitingNotifications, type Projector } from '@passledger/projections';

/** A `lasting` entry is needed until an event ends it. A `for-now` one may lapse without one. */
export type Retention = 'lasting' | 'for-now' | 'none';

/** What a stream's events say of its vault entries. */
export interface SecretHistory {
  /** The vault ids that some event names, and that the present state no longer holds. */
  readonly dropped: readonly VaultId[];
  /** States do not list notes. A note is kept if an event names it, until the account is erased. */
  keepsNote(id: VaultId): boolean;
}

const VAULT_ID = /^[\da-f]{32}$/;

export function ownsSecrets(stream: string): boolean {
  const { category } = parseStream(stream);
  return [accounts, groups, clients, webhooks].some((aggregate) => aggregate.category === category);
}

/** Decides whether the stream that owns a vault entry still needs it. */
export class SecretRetention {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  /** Judges any entry except a note, for which see `historyOf`. */
  async of({ id, owner, value: { kind } }: OpenedEntry<StoredSecret>): Promise<Retention> {
    const { category, id: name } = parseStream(owner);
    const lastsIn = (ids: readonly VaultId[]): Retention => (ids.includes(id) ? 'lasting' : 'none');
    const whileTrue = (holds: boolean): Retention => (holds ? 'for-now' : 'none');
    if (category === clients.category) {
      return lastsIn(clients.secretsOf((await this.ledger.load(clients, name)).state));
    }
    if (category === webhooks.category) {
      return lastsIn(webhooks.secretsOf((await this.ledger.load(webhooks, name)).state));
    }
    if (category === groups.category) {
      return lastsIn(groups.secretsOf((await this.ledger.load(groups, name)).state));
    }
    const { state: account, now } = await this.ledger.load(accounts, name);
    if (account.status !== 'open') return 'none';
    if (kind === 'recovery-link') return whileTrue(recoveryLinkHolds(account, id, now));
    if (kind === 'address-link') return whileTrue(addressLinkHolds(account, id, now));
    if (kind !== 'contact') return lastsIn(accounts.secretsOf(account));
    if (id === account.contactId) return 'lasting';
    return whileTrue(await this.projector.read((tables) => hasWaitingNotifications(tables, name)));
  }

  historyOf(stream: string): Promise<SecretHistory> {
    const { category, id: name } = parseStream(stream);
    if (category === clients.category) return this.replay(clients, name, () => false);
    if (category === webhooks.category) return this.replay(webhooks, name, () => false);
    if (category === groups.category) return this.replay(groups, name, () => true);
    return this.replay(accounts, name, ({ status }) => status === 'open');
  }

  private async replay<State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
    name: string,
    keepsNotes: (state: State) => boolean,
  ): Promise<SecretHistory> {
    const named = new Set<string>();
    const gather = (value: unknown): void => {
      if (typeof value === 'string') named.add(value);
      else if (typeof value === 'object' && value !== null) Object.values(value).forEach(gather);
    };
    let present = aggregate.initial;
    for await (const { event, state } of this.ledger.replay(aggregate, name)) {
      gather(event.data);
      present = state;
    }
    const held = aggregate.secretsOf(present);
    return {
      dropped: [...named].filter((id) => VAULT_ID.test(id) && !held.includes(id)),
      keepsNote: (id) => keepsNotes(present) && named.has(id),
    };
  }
}

import {
  accounts,
  accountViewOf,
  clients,
  historyAt,
  parseStream,
  policies,
  standingOf,
  upcast,
  type Account,
  type AccountEvent,
  type Client,
  type ClientEvent,
  type Envelope,
  type Instant,
  type PasswordState,
  type PolicyEvent,
  type Standing,
} from '@passledger/domain';
import type { EventLine } from '../export/format';
import { readVerified } from '../export/read-verified';
import { ScratchDatabase } from '../scratch';
import { compareText, type Answer, type Evidence } from './answer';

export interface AccountRow {
  readonly accountName: string;
  readonly standing: Standing;
  readonly erased: boolean;
  readonly roles: readonly string[];
  readonly password: {
    readonly state: PasswordState;
    readonly setAt: Instant | null;
    readonly expiresAt: Instant | null;
    readonly historyCount: number;
  };
}

/** When the `admin` role was given, and by whom. It has been held since without a break. */
interface Grant {
  readonly since: Instant;
  readonly grantedBy: string;
}

export interface AdministratorRow extends Grant {
  /** A `client` is the holder of an API key. */
  readonly kind: 'person' | 'client';
  readonly name: string;
  /** A client's id, since two may share a name. */
  readonly id: string | null;
  /** A person keeps the role while suspended or outside their dates, but cannot use it then. */
  readonly standing: Standing | null;
}

/** The accounts, clients and policy at one moment, folded by the service's own `evolve`. */
class Past {
  private readonly scratch = new ScratchDatabase();
  private readonly accounts = this.scratch.map<Account>('accounts');
  private readonly clients = new Map<string, Client>();
  private history = policies.initial;
  /** By stream, for those that hold `admin`. */
  private readonly grants = new Map<string, Grant>();

  constructor(private readonly asOf: Instant) {}

  add(event: EventLine): void {
    const { category, id } = parseStream(event.stream);
    if (category === policies.category)
      this.history = policies.evolve(this.history, upcast(event as PolicyEvent & Envelope));
    if (event.occurredAt > this.asOf) return;
    if (category === accounts.category) {
      const before = this.accounts.get(id) ?? accounts.initial;
      const account = accounts.evolve(before, upcast(event as AccountEvent & Envelope));
      this.accounts.set(id, account);
      this.trackGrant(event, account.status === 'open' && account.roles.includes('admin'));
    } else if (category === clients.category) {
      const before = this.clients.get(id) ?? clients.initial;
      const client = clients.evolve(before, upcast(event as ClientEvent & Envelope));
      this.clients.set(id, client);
      this.trackGrant(event, client.status === 'active' && client.roles.includes('admin'));
    }
  }

  accountRows(): AccountRow[] {
    const history = historyAt(this.history, this.asOf);
    const rows: AccountRow[] = [];
    for (const account of this.accounts.values()) {
      if (account.status === 'unregistered') continue;
      const view = accountViewOf(account, history, this.asOf);
      const { accountName, standing, erased, roles } = view;
      const { state, setAt, expiresAt, historyCount } = view.password;
      const password = { state, setAt, expiresAt, historyCount };
      rows.push({ accountName, standing, erased, roles, password });
    }
    return rows.sort((a, b) => compareText(a.accountName, b.accountName));
  }

  administratorRows(): AdministratorRow[] {
    const rows = [...this.grants].flatMap(([stream, grant]): AdministratorRow[] => {
      const { category, id } = parseStream(stream);
      const holder = category === clients.category ? this.clients.get(id) : this.accounts.get(id);
      if (holder?.status === 'active')
        return [{ kind: 'client', name: holder.name, id, standing: null, ...grant }];
      if (holder?.status !== 'open') return [];
      const standing = standingOf(holder, this.asOf);
      return [{ kind: 'person', name: id, id: null, standing, ...grant }];
    });
    return rows.sort((a, b) => compareText(b.kind, a.kind) || compareText(a.name, b.name));
  }

  close(): void {
    this.scratch.close();
  }

  private trackGrant({ stream, occurredAt, actor }: EventLine, isAdmin: boolean): void {
    if (!isAdmin) this.grants.delete(stream);
    else if (!this.grants.has(stream))
      this.grants.set(stream, { since: occurredAt, grantedBy: actor.name });
  }
}

async function askAsOf<Item>(
  { bytes, publicKey }: Evidence,
  asOf: Instant,
  rowsOf: (past: Past) => Item[],
): Promise<Answer<Item>> {
  const past = new Past(asOf);
  try {
    const verification = await readVerified(bytes, { publicKey, onEvent: past.add.bind(past) });
    return { items: rowsOf(past), verification };
  } finally {
    past.close();
  }
}

/** Every account that had been registered by that time, in the order of their names. */
export function accountsInExport(evidence: Evidence, asOf: Instant): Promise<Answer<AccountRow>> {
  return askAsOf(evidence, asOf, (past) => past.accountRows());
}

/** The people, and then the API clients, that held `admin` at that time. */
export function administratorsInExport(
  evidence: Evidence,
  asOf: Instant,
): Promise<Answer<AdministratorRow>> {
  return askAsOf(evidence, asOf, (past) => past.administratorRows());
}

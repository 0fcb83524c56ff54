import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import type { Instant, PasswordState } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { keyBefore, pageOf, type Page, type PageRequest } from '../page';
import { Projector } from '../projector';
import { STATE_AT_NOW } from '../read-models/expiry';
import type { Tables } from '../tables';
import { stretchesOf, type Stretch } from './stretches';

export interface AccountSummary {
  readonly accountName: string;
  readonly suspended: boolean;
  readonly locked: boolean;
  readonly password: {
    readonly state: PasswordState;
    readonly setAt: Instant | null;
    readonly expiresAt: Instant | null;
    readonly historyCount: number;
  };
}

export interface AccountFilter extends PageRequest {
  readonly state?: PasswordState;
  readonly expiresBefore?: Instant;
  /** The start of the account name. */
  readonly prefix?: string;
  readonly locked?: boolean;
  /** Accounts with access to this system. */
  readonly system?: string;
}

type Row = AccountSummary['password'] & { accountName: string; suspended: number; locked: number };

/** By name. Erased accounts are left out. */
@SentBy('helpdesk', 'auditor', 'viewer', 'security', 'provisioner')
export class ListAccounts extends PassledgerQuery<AccountFilter, Page<AccountSummary>> {}

@QueryHandler(ListAccounts)
export class ListAccountsHandler implements IQueryHandler<ListAccounts> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  execute({ input }: ListAccounts): Promise<Page<AccountSummary>> {
    return listAccounts(this.projector, input, this.ledger.clock.now());
  }
}

export async function listAccounts(
  projector: Projector,
  filter: AccountFilter,
  now: Instant,
): Promise<Page<AccountSummary>> {
  const { prefix = '', limit } = filter;
  // A space sorts before every character of a name, and a tilde after.
  const past = `${keyBefore(filter)} `;
  const names = { from: past > prefix ? past : prefix, until: `${prefix}~` };

  const rows: Row[] = [];
  for await (const stretch of stretchesOf(projector, names)) {
    const wanted = { ...filter, limit: limit + 1 - rows.length };
    rows.push(...(await projector.read((tables) => find(tables, stretch, wanted, now))));
    if (rows.length > limit) break;
  }
  const summaries = rows.map(({ accountName, suspended, locked, ...password }) => ({
    accountName,
    suspended: suspended === 1,
    locked: locked === 1,
    password,
  }));
  return pageOf(summaries, limit, (each) => each.accountName);
}

function find(tables: Tables, stretch: Stretch, filter: AccountFilter, now: Instant): Row[] {
  const { state = null, expiresBefore = null, locked, system = null, limit } = filter;
  const isLocked = `ifnull(locked_until, '') > @now`;
  const conditions = [
    'name >= @from AND name < @until',
    state && `${STATE_AT_NOW} = @state`,
    expiresBefore && 'expires_at < @expiresBefore',
    locked !== undefined && (locked ? isLocked : `NOT ${isLocked}`),
    system &&
      `name IN (SELECT account FROM system_access
                WHERE system = @system AND account >= @from AND account < @until)`,
  ].filter(Boolean);
  return tables.all(
    `SELECT name AS accountName, suspended, ${isLocked} AS locked, ${STATE_AT_NOW} AS state,
            set_at AS setAt, expires_at AS expiresAt,
            (SELECT count(*) FROM history_window WHERE account = name) AS historyCount
     FROM accounts WHERE ${conditions.join(' AND ')} ORDER BY name LIMIT @limit + 0`,
    { ...stretch, now, limit, state, expiresBefore, system },
  );
}

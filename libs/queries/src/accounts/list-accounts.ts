import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  after,
  normalForm,
  standingOf,
  type Dates,
  type FactorKind,
  type Instant,
  type PasswordState,
  type Role,
  type Standing,
} from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import {
  accountsWhere,
  EXPIRES_BEFORE_END,
  EXPIRING_STATES,
  fitting,
  hasAccessTo,
  historyWindowOf,
  keyBefore,
  listedIn,
  pageOf,
  Projector,
  searchAccounts,
  standingSql,
  type Criterion,
  type Page,
  type PageRequest,
  type Tables,
} from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

export interface AccountSummary extends Dates {
  readonly accountName: string;
  readonly standing: Standing;
  readonly suspended: boolean;
  readonly locked: boolean;
  readonly secondFactors: readonly FactorKind[];
  readonly password: {
    readonly state: PasswordState;
    readonly setAt: Instant | null;
    readonly expiresAt: Instant | null;
    readonly historyCount: number;
    readonly historySetAt: readonly (Instant | null)[];
  };
}

export interface AccountFilter extends PageRequest {
  /** A mail address, or words of a name. */
  readonly search?: string;
  /** The start of the account name. */
  readonly prefix?: string;
  readonly standing?: Standing;
  /** Open or suspended: the accounts that the dashboard counts by the state of their password. */
  readonly withinDates?: boolean;
  readonly secondFactor?: boolean;
  readonly state?: PasswordState;
  readonly expiresBefore?: Instant;
  /** With `expiresBy`, a week of the dashboard: after its `from`, and no later than its `to`. */
  readonly expiresAfter?: Instant;
  readonly expiresBy?: Instant;
  /** The password expires before the account ends, as those do that the dashboard's weeks count. */
  readonly expiresBeforeEnd?: boolean;
  readonly locked?: boolean;
  /** Suspended from all access. */
  readonly suspended?: boolean;
  /** Suspended from the system of this name. */
  readonly suspendedFrom?: string;
  /** Reported, and not given another password since. */
  readonly compromised?: boolean;
  /** Past its end date. */
  readonly ended?: boolean;
  readonly role?: Role;
  /** Accounts with access to this system. */
  readonly system?: string;
}

const END_OF_TIME = '9999-12-31T23:59:59.999Z';

/** By name. Erased accounts are left out. */
@SentBy('helpdesk', 'auditor', 'viewer', 'security')
export class ListAccounts extends PassledgerQuery<AccountFilter, Page<AccountSummary>> {}

@QueryHandler(ListAccounts)
export class ListAccountsHandler extends ReadModelHandler<ListAccounts> {
  execute({ input }: ListAccounts): Promise<Page<AccountSummary>> {
    return listAccounts(this, input);
  }
}

/** A provisioner looks up the account to edit, and does not list accounts by their state. */
@SentBy('provisioner')
export class FindAccounts extends PassledgerQuery<
  Pick<AccountFilter, 'search' | 'prefix' | keyof PageRequest>,
  Page<AccountSummary>
> {}

@QueryHandler(FindAccounts)
export class FindAccountsHandler extends ReadModelHandler<FindAccounts> {
  execute({
    input: { search, prefix, limit, cursor },
  }: FindAccounts): Promise<Page<AccountSummary>> {
    if (search === undefined && prefix === undefined)
      return Promise.resolve({ items: [], next: null });
    return listAccounts(this, { search, prefix, limit, cursor });
  }
}

export async function listAccounts(
  { ledger, projector }: { ledger: Ledger; projector: Projector },
  filter: AccountFilter,
): Promise<Page<AccountSummary>> {
  const { search, prefix, limit } = filter;
  const now = ledger.clock.now();
  const criteria = criteriaOf(filter, now);
  if (search !== undefined) {
    const by = normalForm(search, 'NFKC').includes('@') ? 'mail' : 'name';
    criteria.push(...fitting(ledger.keyring, { by, value: search }));
  }
  const range = { prefix, after: keyBefore(filter), limit: limit + 1 };
  const summaries = await searchAccounts(projector, criteria, range, (tables, name) =>
    summaryOf(tables, name, now),
  );
  return pageOf(summaries, limit, (each) => each.accountName);
}

function summaryOf(tables: Tables, accountName: string, now: Instant): AccountSummary {
  type Row = Dates &
    Pick<AccountSummary['password'], 'state' | 'setAt' | 'expiresAt'> & {
      suspended: number;
      locked: number | null;
    };
  const { suspended, locked, startsAt, endsAt, ...password } = tables.one<Row>(
    `SELECT suspended, locked_until > @now AS locked, iif(expires_at <= @now, 'expired', state) AS state,
            set_at AS setAt, expires_at AS expiresAt, starts_at AS startsAt, ends_at AS endsAt
     FROM expiry LEFT JOIN locks USING (account) JOIN accounts ON name = account
     WHERE account = @accountName`,
    { accountName, now },
  );
  const facts = { suspended: !!suspended, startsAt, endsAt };
  const historySetAt = historyWindowOf(tables, accountName).map(({ setAt }) => setAt);
  return {
    accountName,
    standing: standingOf(facts, now),
    ...facts,
    locked: !!locked,
    secondFactors: tables.column(
      'SELECT kind FROM second_factors WHERE account = ? ORDER BY position',
      accountName,
    ),
    password: { ...password, historyCount: historySetAt.length, historySetAt },
  };
}

function criteriaOf(filter: AccountFilter, now: Instant): Criterion[] {
  const { role, system, suspendedFrom } = filter;
  const criteria = [
    byPassword(filter, now),
    ...byStanding(filter, now),
    whether(filter.secondFactor, listedIn('census', 'enrolled')),
    whether(filter.expiresBeforeEnd, { ...listedIn('census', EXPIRES_BEFORE_END), index: 'none' }),
    whether(filter.locked, { ...listedIn('locks', 'locked_until > ?', now), index: 'by-time' }),
    whether(filter.ended, accountsWhere('by-time', 'ends_at <= ?', now)),
    whether(filter.suspended, accountsWhere('by-name', 'suspended')),
    whether(filter.compromised, accountsWhere('by-name', 'compromised')),
    role && listedIn('role_holders', 'role = ?', role),
    suspendedFrom && listedIn('system_suspensions', 'system = ?', suspendedFrom),
    system && hasAccessTo(system),
  ];
  return criteria.filter((each) => typeof each === 'object');
}

function whether(wanted: boolean | undefined, criterion: Criterion): Criterion | undefined {
  if (wanted === undefined) return undefined;
  if (wanted) return criterion;
  const { table, where, values } = criterion;
  const isMet =
    table === 'accounts' ? where : `SELECT 1 FROM ${table} WHERE account = name AND ${where}`;
  return accountsWhere('none', `(${isMet}) IS NOT TRUE`, ...values);
}

function byStanding(
  { standing, withinDates }: AccountFilter,
  now: Instant,
): (Criterion | undefined)[] {
  const standingNow = standingSql((deadline) => `${deadline} <= ?`);
  const isWithinDates = `${standingNow} IN ('open', 'suspended')`;
  // No index serves a standing, so a wider condition that has one guides the search.
  const guides: Record<Standing, Criterion | undefined> = {
    open: undefined,
    'not-started': { ...listedIn('census', 'starts_at > ?', now), index: 'by-time' },
    ended: accountsWhere('by-time', 'ends_at <= ?', now),
    suspended: accountsWhere('by-name', 'suspended'),
  };
  return [
    standing && guides[standing],
    standing && accountsWhere('none', `${standingNow} = ?`, now, now, standing),
    whether(withinDates, accountsWhere('none', isWithinDates, now, now)),
  ];
}

/** State and expiry share an index, and together make one range of it for each state. */
function byPassword(filter: AccountFilter, now: Instant): Criterion | undefined {
  const { state, expiresBefore, expiresAfter, expiresBy } = filter;
  if (!(state ?? expiresBefore ?? expiresAfter ?? expiresBy)) return undefined;
  const isLive = state !== undefined && state !== 'expired';
  const states = isLive ? [state] : EXPIRING_STATES;
  const from = inOrder(expiresAfter, isLive ? now : undefined).at(-1) ?? '';
  const [until = 'never'] = inOrder(
    expiresBy,
    expiresBefore && after(expiresBefore, -1),
    expiresAfter && END_OF_TIME,
    state === 'expired' ? now : undefined,
  );
  const where = `state IN (${states.map(() => '?').join()}) AND lasts_until > ? AND lasts_until <= ?`;
  return { table: 'passwords', where, values: [...states, from, until], index: 'by-time' };
}

function inOrder(...instants: (Instant | undefined)[]): Instant[] {
  return instants.filter((each) => each !== undefined).sort();
}

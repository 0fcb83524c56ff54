import { setImmediate } from 'node:timers/promises';
import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { after, DAY, type Instant } from '@passledger/domain';
import { Ledger, loadOpenAccount } from '@passledger/ledger';
import {
  AccessReader,
  keyBefore,
  pageAfter,
  pageOf,
  Projector,
  sourcesOf,
  type Page,
  type PageRequest,
  type Sources,
} from '@passledger/projections';

export interface LastUse {
  readonly accountName: string;
  /** The last verification or sign-in that let it in. It outlasts the rows of the access record. */
  readonly lastUsedAt: Instant | null;
}

export interface AccountUse extends LastUse {
  readonly failures: Sources;
}

interface Since {
  readonly accountName: string;
  readonly from?: Instant;
}

const FAILURES_OF = 7 * DAY;

/** For the help desk: when it last worked, and which system or address keeps failing. */
@SentBy('helpdesk', 'security', 'auditor')
export class GetAccountUse extends PassledgerQuery<Since, AccountUse> {}

@QueryHandler(GetAccountUse)
export class GetAccountUseHandler implements IQueryHandler<GetAccountUse> {
  constructor(
    private readonly ledger: Ledger,
    private readonly access: AccessReader,
  ) {}

  async execute({ input }: GetAccountUse): Promise<AccountUse> {
    const { accountName, from = after(this.ledger.clock.now(), -FAILURES_OF) } = input;
    await loadOpenAccount(this.ledger, accountName);
    const lastUseOf = await this.access.lastUses();
    return {
      accountName,
      lastUsedAt: await lastUseOf(accountName),
      failures: await sourcesOf(this.access, 'failed', { accountName, from }),
    };
  }
}

/** After a compromise: everywhere that the right password was given, let in or not. */
@SentBy('security', 'auditor')
export class ListPasswordUses extends PassledgerQuery<Since, Sources> {}

@QueryHandler(ListPasswordUses)
export class ListPasswordUsesHandler implements IQueryHandler<ListPasswordUses> {
  constructor(
    private readonly ledger: Ledger,
    private readonly access: AccessReader,
  ) {}

  async execute({ input }: ListPasswordUses): Promise<Sources> {
    await loadOpenAccount(this.ledger, input.accountName);
    return sourcesOf(this.access, 'proven', input);
  }
}

/** One batch takes a few milliseconds, and then other requests get their turn. */
const NAMES_AT_ONCE = 250;
const NAMES_AFTER = `SELECT name FROM accounts WHERE name > ? ORDER BY 1 LIMIT ${NAMES_AT_ONCE}`;
/** A request stops after this many accounts, and gives a cursor from which to go on. */
const MAX_NAMES = 100_000;

/** By name: the accounts that have not been used since then, or ever. */
@SentBy('security', 'auditor')
export class ListDormantAccounts extends PassledgerQuery<
  PageRequest & { unusedSince: Instant },
  Page<LastUse>
> {}

@QueryHandler(ListDormantAccounts)
export class ListDormantAccountsHandler implements IQueryHandler<ListDormantAccounts> {
  constructor(
    private readonly projector: Projector,
    private readonly access: AccessReader,
  ) {}

  async execute({ input: { unusedSince, ...page } }: ListDormantAccounts): Promise<Page<LastUse>> {
    let past = keyBefore(page);
    const lastUseOf = await this.access.lastUses();
    const found: LastUse[] = [];
    for (let searched = 0; found.length <= page.limit; searched += NAMES_AT_ONCE) {
      if (searched >= MAX_NAMES) return pageAfter(found, past);
      const names = await this.projector.read((tables) => tables.column(NAMES_AFTER, past));
      for (const accountName of names) {
        const lastUsedAt = await lastUseOf(accountName);
        if ((lastUsedAt ?? '') < unusedSince) found.push({ accountName, lastUsedAt });
        if (found.length > page.limit) break;
        past = accountName;
      }
      if (names.length < NAMES_AT_ONCE) break;
      await setImmediate();
    }
    return pageOf(found, page.limit, ({ accountName }) => accountName);
  }
}

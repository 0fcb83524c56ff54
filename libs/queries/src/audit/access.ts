import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { isAttempt, type AccessAction, type AccessRow } from '@passledger/access-record';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import type { Instant } from '@passledger/domain';
import { AccessReader, type Page, type PageRequest } from '@passledger/projections';

export interface AccessFilter extends PageRequest {
  readonly account?: string;
  readonly caller?: string;
  readonly action?: AccessAction;
  readonly result?: string;
  readonly system?: string;
  readonly from?: Instant;
  /** Exclusive. */
  readonly to?: Instant;
  readonly order?: 'oldest' | 'newest';
}

export interface AccessPage extends Page<AccessRow> {
  /** The record begins here, so the lack of an earlier row does not mean that nothing happened. */
  readonly reachesFrom: Instant;
}

@SentBy('auditor', 'security')
export class ListAccess extends PassledgerQuery<AccessFilter, AccessPage> {}

@QueryHandler(ListAccess)
export class ListAccessHandler implements IQueryHandler<ListAccess> {
  constructor(private readonly access: AccessReader) {}

  async execute({ input }: ListAccess): Promise<AccessPage> {
    const { account, caller, action, result, system } = input;
    const byCaller = caller === undefined ? undefined : (`caller ${caller}` as const);
    const page = await this.access.search({
      ...input,
      subject: account === undefined ? byCaller : `account ${account}`,
      matches: (row) =>
        (account === undefined || row.accountName === account) &&
        (caller === undefined || row.caller === caller) &&
        (action === undefined || row.action === action) &&
        (result === undefined || row.result === result) &&
        (system === undefined || row.system === system),
    });
    return { ...page, reachesFrom: await this.access.reachesFrom() };
  }
}

export type SignInRow = Pick<
  AccessRow,
  'occurredAt' | 'action' | 'result' | 'caller' | 'system' | 'address'
>;

/** Every try of the owner's password, right or wrong, in the portal or a system. Newest first. */
@SentBy('owner')
export class ListOwnSignIns extends PassledgerQuery<
  PageRequest & { accountName: string },
  Page<SignInRow>
> {}

@QueryHandler(ListOwnSignIns)
export class ListOwnSignInsHandler implements IQueryHandler<ListOwnSignIns> {
  constructor(private readonly access: AccessReader) {}

  async execute({ input: { accountName, ...page } }: ListOwnSignIns): Promise<Page<SignInRow>> {
    const { items, next } = await this.access.search({
      ...page,
      subject: `account ${accountName}`,
      order: 'newest',
      matches: (row) => row.accountName === accountName && isAttempt(row),
    });
    const shown = items
      .filter(isAttempt)
      .map(({ occurredAt, action, result, caller, system, address }) => {
        return { occurredAt, action, result, caller, system, address };
      });
    return { items: shown, next };
  }
}

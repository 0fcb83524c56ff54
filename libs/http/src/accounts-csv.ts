import type { StreamableFile } from '@nestjs/common';
import { ListAccounts, type AccountFilter, type AccountSummary } from '@passledger/queries';
import { csvFile, type CsvColumns } from './csv';
import type { Caller } from './route-spec';

const COLUMNS: CsvColumns<AccountSummary> = {
  accountName: (account) => account.accountName,
  standing: (account) => account.standing,
  suspended: (account) => account.suspended,
  locked: (account) => account.locked,
  startsAt: (account) => account.startsAt,
  endsAt: (account) => account.endsAt,
  secondFactors: (account) => account.secondFactors.join(' '),
  passwordState: ({ password }) => password.state,
  passwordSetAt: ({ password }) => password.setAt,
  passwordExpiresAt: ({ password }) => password.expiresAt,
  historyCount: ({ password }) => password.historyCount,
  historySetAt: ({ password }) => password.historySetAt.map((at) => at ?? 'unknown').join(' '),
};

/** Writes every account that passes the filter. Times are RFC 3339, so each says that it is UTC. */
export function accountsAsCsv(
  caller: Caller,
  filter: Omit<AccountFilter, 'limit' | 'cursor'>,
): Promise<StreamableFile> {
  return csvFile('accounts.csv', COLUMNS, (cursor) =>
    caller.send(ListAccounts, { ...filter, limit: 1000, cursor }),
  );
}

import { isAttempt, showsPassword, type AccessRow } from '@passledger/access-record';
import { later, type Instant } from '@passledger/domain';
import type { AccessReader } from './access-reader';

/** The tries of a password that came the same way, with the same result. */
export interface AccessSource extends Pick<
  AccessRow,
  'action' | 'result' | 'caller' | 'system' | 'address'
> {
  readonly count: number;
  readonly firstAt: Instant;
  readonly lastAt: Instant;
}

export interface Sources {
  /** The most frequent first. */
  readonly items: readonly AccessSource[];
  /** False if there were too many rows to count, so that only the newest are, or some were altered. */
  readonly complete: boolean;
}

const MAX_ROWS = 10_000;

/** Counts an account's tries by source: those that were not let in, or those with its password. */
export async function sourcesOf(
  access: AccessReader,
  which: 'failed' | 'proven',
  { accountName, from }: { accountName: string; from?: Instant },
): Promise<Sources> {
  const proven = which === 'proven';
  const { items: rows, next } = await access.search({
    subject: `account ${accountName}`,
    proven,
    from,
    order: 'newest',
    limit: MAX_ROWS,
    matches: (row) =>
      row.accountName === accountName &&
      (proven ? showsPassword(row) : isAttempt(row) && row.result !== 'ok'),
  });

  const sources = new Map<string, AccessSource>();
  for (const { occurredAt: at, action, result, caller, system, address } of rows.filter(
    isAttempt,
  )) {
    const source = { action, result, caller, system, address };
    const key = JSON.stringify(source);
    const { count = 0, firstAt = at, lastAt = at } = sources.get(key) ?? {};
    const times = { firstAt: at < firstAt ? at : firstAt, lastAt: later(at, lastAt) };
    sources.set(key, { ...source, count: count + 1, ...times });
  }
  return {
    items: [...sources.values()].sort((a, b) => b.count - a.count),
    complete: next === null && rows.every(isAttempt),
  };
}

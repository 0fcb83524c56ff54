import type { StreamableFile } from '@nestjs/common';
import { after, dayAt, later } from '@passledger/domain';
import { COUNTED_STATES, RESET_KINDS, type TrendPeriod } from '@passledger/projections';
import { ListTrends, type TrendFilter } from '@passledger/queries';
import { csvFile, type CsvColumns } from './csv';
import type { Caller } from './route-spec';

/** One row for each period. Operators come last, so that the other columns never move. */
export async function trendsAsCsv(caller: Caller, filter: TrendFilter): Promise<StreamableFile> {
  // The header names every operator, so all periods are read first. A century has 36,500.
  const items: TrendPeriod[] = [];
  let cursor: string | undefined;
  do {
    const page = await caller.send(ListTrends, { ...filter, limit: 1000, cursor });
    items.push(...page.items);
    cursor = page.next ?? undefined;
  } while (cursor);

  const { timeZone } = filter;
  const columns: CsvColumns<TrendPeriod> = {
    firstDay: ({ from }) => dayAt(from, timeZone),
    lastDay: ({ from, to }) => dayAt(later(from, after(to, -1)), timeZone),
    timeZone: () => timeZone,
    from: ({ from }) => from,
    to: ({ to }) => to,
    accounts: ({ accounts }) => accounts.total,
  };
  for (const state of COUNTED_STATES) {
    columns[`state:${state}`] = ({ accounts }) => accounts.byState[state];
  }
  columns.withSecondFactor = ({ accounts }) => accounts.withSecondFactor;
  columns.resets = ({ resets }) => resets.total;
  for (const kind of RESET_KINDS) columns[`kind:${kind}`] = ({ resets }) => resets.byKind[kind];
  const operators = new Set(items.flatMap(({ resets }) => Object.keys(resets.byOperator)));
  for (const name of [...operators].sort()) {
    columns[`operator:${name}`] = ({ resets: { byOperator } }) =>
      Object.hasOwn(byOperator, name) ? byOperator[name] : 0;
  }
  return csvFile('trends.csv', columns, () => Promise.resolve({ items, next: null }));
}

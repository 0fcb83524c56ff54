import type { StreamableFile } from '@nestjs/common';
import { dayAt, localTimeAt } from '@passledger/domain';
import { ListResets, type Reset, type ResetFilter } from '@passledger/queries';
import { csvFile, type CsvColumns } from './csv';
import type { Caller } from './route-spec';

/** Writes the reset log (clause 16), in UTC unless the filter names a time zone. */
export function resetsAsCsv(caller: Caller, filter: ResetFilter): Promise<StreamableFile> {
  const { timeZone = 'UTC' } = filter;
  const columns: CsvColumns<Reset> = {
    date: ({ occurredAt }) => dayAt(occurredAt, timeZone),
    time: ({ occurredAt }) => localTimeAt(occurredAt, timeZone).slice(11),
    occurredAt: (reset) => reset.occurredAt,
    accountName: (reset) => reset.accountName,
    kind: (reset) => reset.kind,
    proof: (reset) => reset.proof.type,
    supervisor: (reset) => reset.proof.supervisor,
    conductedBy: (reset) => reset.conductedBy,
    conductedByKind: (reset) => reset.conductedByKind,
    onBehalfOf: (reset) => reset.onBehalfOf,
    eventId: (reset) => reset.eventId,
    // Programs that name no zone were written for the columns above, and get only those.
    ...(filter.timeZone && { timeZone: () => timeZone }),
  };
  return csvFile('reset-log.csv', columns, (cursor) =>
    caller.send(ListResets, { ...filter, limit: 1000, cursor }),
  );
}

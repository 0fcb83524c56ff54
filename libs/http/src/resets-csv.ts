import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import type { Page } from '@passledger/projections';
import { ListResets, type Reset, type ResetFilter } from '@passledger/queries';
import { stringify } from 'csv-stringify/sync';
import type { Caller } from './route-spec';

const COLUMNS: Record<string, (reset: Reset) => string | null | undefined> = {
  date: ({ occurredAt }) => occurredAt.slice(0, 10),
  time: ({ occurredAt }) => occurredAt.slice(11, 19),
  occurredAt: (reset) => reset.occurredAt,
  accountName: (reset) => reset.accountName,
  kind: (reset) => reset.kind,
  proof: (reset) => reset.proof.type,
  supervisor: (reset) => reset.proof.supervisor,
  conductedBy: (reset) => reset.conductedBy,
  conductedByKind: (reset) => reset.conductedByKind,
  onBehalfOf: (reset) => reset.onBehalfOf,
  eventId: (reset) => reset.eventId,
};

function cellsOf(reset: Reset): string[] {
  const cells = Object.values(COLUMNS).map((cellOf) => cellOf(reset));
  // Some spreadsheets trim a cell before reading it, and some split it at a semicolon.
  return cells.map((cell) => (cell ?? '').replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'"));
}

/** Writes the reset log (clause 16) in UTC. The byte-order mark tells spreadsheets it is UTF-8. */
export async function resetsAsCsv(caller: Caller, filter: ResetFilter): Promise<StreamableFile> {
  const read = (cursor?: string): Promise<Page<Reset>> =>
    caller.send(ListResets, { ...filter, limit: 1000, cursor });
  const options = { record_delimiter: 'windows', quoted: true, eof: false } as const;
  // Read before the answer starts, so that a failure is still a problem document.
  const first = await read();

  // Each chunk stops short of its last line break, so that a download cut after it is seen as cut.
  async function* chunks(): AsyncIterable<string> {
    yield stringify([Object.keys(COLUMNS)], { ...options, bom: true });
    for (let page = first; ; page = await read(page.next)) {
      if (page.items.length > 0) yield `\r\n${stringify(page.items.map(cellsOf), options)}`;
      if (page.next === null) break;
    }
    yield '\r\n';
  }
  return new StreamableFile(Readable.from(chunks(), { objectMode: false }), {
    type: 'text/csv; charset=utf-8',
    disposition: 'attachment; filename="reset-log.csv"',
  });
}

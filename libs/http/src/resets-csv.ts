import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { Bus } from '@passledger/bus';
import type { Context } from '@passledger/ledger';
import { ListResets, type Page, type Reset, type ResetFilter } from '@passledger/projections';
import { stringify } from 'csv-stringify/sync';

const COLUMNS = [
  'date',
  'time',
  'occurredAt',
  'accountName',
  'kind',
  'proof',
  'supervisor',
  'conductedBy',
  'conductedByKind',
  'onBehalfOf',
  'eventId',
];

function cellsOf(reset: Reset): string[] {
  const {
    occurredAt,
    accountName,
    kind,
    proof,
    conductedBy,
    conductedByKind,
    onBehalfOf,
    eventId,
  } = reset;
  const [date, timeOfDay] = [occurredAt.slice(0, 10), occurredAt.slice(11, 19)];
  const cells = [
    date,
    timeOfDay,
    occurredAt,
    accountName,
    kind,
    proof.type,
    proof.supervisor,
    conductedBy,
    conductedByKind,
    onBehalfOf,
    eventId,
  ];
  // Some spreadsheets trim a cell before reading it, and some split it at a semicolon.
  return cells.map((cell) => (cell ?? '').replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'"));
}

/** Clause 16, in UTC, with the byte-order mark by which spreadsheets know UTF-8. */
export async function resetsAsCsv(
  bus: Bus,
  context: Context,
  filter: ResetFilter,
): Promise<StreamableFile> {
  const read = (cursor?: string): Promise<Page<Reset>> =>
    bus.send(new ListResets(context, { ...filter, limit: 1000, cursor }));
  const options = { record_delimiter: 'windows', quoted: true } as const;
  // Read before the answer starts, so that a failure is still a problem document.
  const first = await read();

  async function* chunks(): AsyncIterable<string> {
    yield stringify([COLUMNS], { ...options, bom: true });
    for (let page = first; ; page = await read(page.next)) {
      yield stringify(page.items.map(cellsOf), options);
      if (page.next === null) return;
    }
  }
  return new StreamableFile(Readable.from(chunks(), { objectMode: false }), {
    type: 'text/csv; charset=utf-8',
    disposition: 'attachment; filename="reset-log.csv"',
  });
}

import type { Answer, Evidence } from '@passledger/audit';
import { isTimeZone, isTimeOrDate, startOfDay, type Instant } from '@passledger/domain';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { printCsv, type CsvColumns } from '../csv';
import { printLines, printList, when, type Cell, type JsonFlag } from '../output';
import { printable, warn, write } from '../terminal';
import { bytesOf, readPublicKey, withProgress } from './files';
import { loadAudit } from './load-audit';
import {
  clientFrom,
  fileOption,
  originOf,
  publicKeyOption,
  type Connect,
  type SourceFlags,
} from './source';

// What the questions have in common: where the log comes from, and how an answer is printed.

export interface QuestionFlags extends JsonFlag, SourceFlags {
  readonly csv?: boolean;
  readonly timeZone?: string;
}

export interface Layout<Item> {
  readonly table: Record<string, (item: Item) => Cell>;
  readonly csv: CsvColumns<Item>;
}

export function addQuestionOptions(command: Command, connect: Connect | undefined): Command {
  return command
    .option('--time-zone <zone>', 'the IANA zone of dates that you give (default: UTC)', parseZone)
    .addOption(fileOption(connect))
    .addOption(publicKeyOption())
    .addOption(new Option('--csv', 'print CSV for a spreadsheet').conflicts('json'));
}

function parseZone(text: string): string {
  if (!isTimeZone(text)) throw new InvalidArgumentError('Give a zone such as Australia/Sydney.');
  return text;
}

export function parseTime(text: string): string {
  if (isTimeOrDate(text.toUpperCase())) return text.toUpperCase();
  throw new InvalidArgumentError('Give an RFC 3339 time, such as 2026-03-01T09:30:00Z, or a date.');
}

/** A date stands for the start of that day, or of so many days later. */
export function instantOf(text: string, { timeZone = 'UTC' }: QuestionFlags, days = 0): Instant {
  const instant = new Date(startOfDay(text, timeZone, days)).toISOString();
  // Times are compared as text, which works only while the year has four digits.
  if (!/^\d{4}-/.test(instant)) throw new Error(`${text} is too far from the present.`);
  return instant;
}

/** The service is asked for an export, so that the same code gives the answer either way. */
export async function evidenceOf(
  flags: QuestionFlags,
  connect: Connect | undefined,
): Promise<Evidence> {
  const { file, publicKey: keyPath } = flags;
  if (file === undefined) {
    const client = clientFrom(connect, flags);
    const publicKey = loadAudit().parsePublicKey((await client.getPublicKey()).publicKey);
    return { publicKey, bytes: withProgress(client.exportLog()) };
  }
  const publicKey = keyPath === undefined ? undefined : await readPublicKey(keyPath);
  return { publicKey, bytes: bytesOf(file) };
}

/** `about.asOf` and `about.to` are the latest time that the question covers. */
export async function printAnswer<Item>(
  flags: QuestionFlags,
  { items, verification }: Answer<Item>,
  layout: Layout<Item>,
  about: { readonly asOf?: Instant; readonly to?: Instant },
): Promise<void> {
  const { signedAt } = verification.checkpoint;
  if ((about.asOf ?? about.to ?? signedAt) > signedAt)
    warn(`The log ends at ${when(signedAt)}. This answer knows of nothing that happened later.`);
  const origin = originOf(flags);
  if (flags.json) return printLines(flags, { items, asOf: about.asOf, origin, signedAt }, []);

  const integrity = loadAudit().integrityOf(verification);
  const basis =
    origin === 'service'
      ? `Read from the service. ${integrity}`
      : `The origin of this export is ${origin}. ${integrity}`;
  if (flags.csv) {
    await printCsv(items, layout.csv);
    // Any other line would spoil the file for a spreadsheet.
    process.stderr.write(`${printable(basis)}\n`);
    return;
  }
  if (about.asOf) await write(`As of ${when(about.asOf)}\n\n`);
  await printList({}, items, layout.table);
  await printLines({}, {}, ['', basis]);
}

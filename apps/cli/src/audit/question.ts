import type { Answer, Evidence } from '@passledger/audit';
import type { Instant } from '@passledger/domain';
import { Option, type Command } from 'commander';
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
}

export interface Layout<Item> {
  readonly table: Record<string, (item: Item) => Cell>;
  readonly csv: CsvColumns<Item>;
}

export function addQuestionOptions(command: Command, connect: Connect | undefined): Command {
  return command
    .addOption(fileOption(connect))
    .addOption(publicKeyOption())
    .addOption(new Option('--csv', 'print CSV for a spreadsheet').conflicts('json'));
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
  if (flags.csv) return printCsvAnswer(items, layout, [basis]);
  if (about.asOf) await write(`As of ${when(about.asOf)}\n\n`);
  await printList({}, items, layout.table);
  await printLines({}, {}, ['', basis]);
}

/** The remarks go to standard error, since they would spoil the file for a spreadsheet. */
export async function printCsvAnswer<Item>(
  items: readonly Item[],
  layout: Layout<Item>,
  remarks: readonly string[],
): Promise<void> {
  await printCsv(items, layout.csv);
  process.stderr.write(`${remarks.map(printable).join('\n')}\n`);
}

import type { AnnexPeriod, Reads } from '@passledger/audit';
import type { PassledgerClient } from '@passledger/client';
import type { Command } from 'commander';
import { pageSize } from '../flags';
import { aligned, printLines, printList, when } from '../output';
import { bytesOf, readPublicKey } from './files';
import { loadAudit } from './load-audit';
import { addPeriodOptions, periodOf, type PeriodFlags } from './period';
import { addQuestionOptions, printCsvAnswer, type Layout, type QuestionFlags } from './question';
import { accountNamed, clientFrom, originOf, type Connect } from './source';

interface Flags extends QuestionFlags, PeriodFlags {
  readonly annex?: string;
}

const LAYOUT: Layout<Reads['items'][number]> = {
  table: {
    TIME: ({ occurredAt }) => when(occurredAt),
    CALLER: ({ caller }) => caller,
    REQUEST: ({ request }) => request,
    RESULT: ({ result }) => result,
    ADDRESS: ({ address }) => address,
  },
  csv: {
    occurredAt: (row) => row.occurredAt,
    accountName: (row) => row.accountName,
    caller: (row) => row.caller,
    callerKind: (row) => row.callerKind,
    request: (row) => row.request,
    result: (row) => row.result,
    address: (row) => row.address,
  },
};

export function addReads(audit: Command, connect?: Connect): void {
  const command = audit
    .command('reads')
    .description("list who read an account's personal details or notes")
    .argument('<account>', "the account's name")
    .option('--annex <file>', "with --file: that export's annex");
  addQuestionOptions(addPeriodOptions(command), connect).action(
    async (account: string, flags: Flags) => {
      const name = accountNamed(account);
      const { from = null, to = null } = periodOf(flags);
      const reads = await ((flags.file ?? flags.annex) === undefined
        ? fromService(name, { from, to }, clientFrom(connect, flags))
        : fromFiles(name, { from, to }, flags));
      await printReads(flags, name, reads);
    },
  );
}

const ORIGINS = {
  service: "This is the service's own word.",
  proven: 'The origin is proven: the key that you gave signed both files.',
  unproven: 'The origin is unproven: without --public-key, anyone could have made these files.',
};

async function fromFiles(name: string, period: AnnexPeriod, flags: Flags): Promise<Reads> {
  const { file, annex, publicKey } = flags;
  if (file === undefined || annex === undefined) {
    throw new Error('Give both --file and --annex: the reads are in the annex of an export.');
  }
  return loadAudit().readsInAnnex({ log: bytesOf(file), annex: bytesOf(annex) }, name, {
    ...period,
    publicKey: publicKey === undefined ? undefined : await readPublicKey(publicKey),
  });
}

async function fromService(
  name: string,
  period: AnnexPeriod,
  client: PassledgerClient,
): Promise<Reads> {
  const { erased } = await client.getAccount(name);
  const collector = new (loadAudit().ReadsCollector)(name, period);
  const query = { from: period.from ?? undefined, to: period.to ?? undefined, limit: pageSize() };
  for await (const row of client.listAccess({ ...query, action: 'read' })) {
    // An unreadable page shows in both searches, and must count once.
    if (row.action === 'read') collector.add(row);
  }
  const losses = client.listAccess({ ...query, action: 'loss' });
  for await (const row of losses) collector.add(row);
  return collector.result({ accessFrom: (await losses).reachesFrom, erased });
}

async function printReads(flags: Flags, name: string, reads: Reads): Promise<void> {
  const origin = originOf(flags);
  if (flags.json) return printLines(flags, { ...reads, origin }, []);

  const { items, from, to } = reads;
  const heading = `Reads of ${name}, ${from === null ? 'up' : `from ${when(from)}`} to ${when(to) ?? 'now'}`;
  const remarks = [...caveatsOf(name, reads), '', ORIGINS[origin]];
  if (flags.csv) return printCsvAnswer(items, LAYOUT, [`${heading}.`, ...remarks]);

  await printLines({}, {}, [`${heading}:`]);
  await (items.length > 0
    ? printList({}, items, LAYOUT.table)
    : printLines({}, {}, ['None is on record.']));
  await printLines({}, {}, remarks);
}

/** Says why the list may not be all: some reads name no account, and rows can be missing. */
function caveatsOf(name: string, reads: Reads): string[] {
  const gaps = [
    ...loadAudit().accessGaps(reads),
    ...(reads.erased ? [`Every row about ${name}, because the account was erased.`] : []),
  ];
  const wide = reads.wide.map((each) => [each.caller, each.request, each.count, when(each.lastAt)]);
  const section = (title: string, lines: string[]): string[] => [
    '',
    title,
    ...lines.map((line) => `  ${line}`),
  ];
  return [
    ...(wide.length > 0
      ? section(
          `These reads name no account, and may have included ${name}:`,
          aligned([['CALLER', 'REQUEST', 'TIMES', 'LAST'], ...wide]),
        )
      : []),
    ...(gaps.length > 0 ? section('Missing from the record:', gaps) : []),
  ];
}

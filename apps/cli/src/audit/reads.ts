import type { AnnexPeriod, Reads } from '@passledger/audit';
import type { PassledgerClient } from '@passledger/client';
import type { Command } from 'commander';
import { fromOption, pageSize, toOption } from '../flags';
import { aligned, printLines, when, type JsonFlag } from '../output';
import { bytesOf, readPublicKey } from './files';
import { loadAudit } from './load-audit';
import { periodOf, type PeriodFlags } from './period';
import {
  accountNamed,
  clientFrom,
  fileOption,
  publicKeyOption,
  type Connect,
  type SourceFlags,
} from './source';

interface Flags extends JsonFlag, PeriodFlags, SourceFlags {
  readonly annex?: string;
}

export function addReads(audit: Command, connect?: Connect): void {
  audit
    .command('reads')
    .description("list who read an account's personal details or notes")
    .argument('<account>', "the account's name")
    .addOption(fileOption(connect))
    .option('--annex <file>', "with --file: that export's annex")
    .addOption(publicKeyOption())
    .addOption(fromOption())
    .addOption(toOption())
    .action(async (account: string, flags: Flags) => {
      const name = accountNamed(account);
      const { from = null, to = null } = periodOf(flags);
      const isOffline = (flags.file ?? flags.annex) !== undefined;
      const reads = await (isOffline
        ? fromFiles(name, { from, to }, flags)
        : fromService(name, { from, to }, clientFrom(connect, flags)));
      const origin = !isOffline ? 'service' : flags.publicKey === undefined ? 'unproven' : 'proven';
      await printLines(flags, { ...reads, origin }, [...linesOf(name, reads), ORIGINS[origin]]);
    });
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

function linesOf(name: string, reads: Reads): string[] {
  const { items, wide, from, to, erased } = reads;
  const gaps = [
    ...loadAudit().accessGaps(reads),
    ...(erased ? [`Every row about ${name}, because the account was erased.`] : []),
  ];
  const rows = items.map((row) => [
    when(row.occurredAt),
    row.caller,
    row.request,
    row.result,
    row.address,
  ]);
  const wideRows = wide.map((each) => [each.caller, each.request, each.count, when(each.lastAt)]);
  const section = (title: string, lines: string[]): string[] => [
    '',
    title,
    ...lines.map((line) => `  ${line}`),
  ];
  return [
    `Reads of ${name}, ${from === null ? 'up' : `from ${when(from)}`} to ${when(to) ?? 'now'}:`,
    ...(rows.length > 0
      ? aligned([['TIME', 'CALLER', 'REQUEST', 'RESULT', 'ADDRESS'], ...rows])
      : ['None is on record.']),
    ...(wide.length > 0
      ? section(
          `These reads name no account, and may have included ${name}:`,
          aligned([['CALLER', 'REQUEST', 'TIMES', 'LAST'], ...wideRows]),
        )
      : []),
    ...(gaps.length > 0 ? section('Missing from the record:', gaps) : []),
    '',
  ];
}

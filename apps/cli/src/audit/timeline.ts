import type { TimelineEntry } from '@passledger/audit';
import { canonicalName, NAME_RULE } from '@passledger/domain';
import type { Command } from 'commander';
import { connect } from '../connect';
import { pageSize } from '../flags';
import { printLines, type JsonFlag } from '../output';
import { bytesOf, readPublicKey } from './files';
import { loadAudit } from './load-audit';

interface Flags extends JsonFlag {
  readonly file?: string;
  readonly publicKey?: string;
}

export function addTimeline(audit: Command): void {
  audit
    .command('timeline')
    .description("print an account's life in plain words, with its state after each event")
    .argument('<account>', "the account's name")
    .option('--file <export>', 'read an export instead of asking the service')
    .option('--public-key <pem-file>', 'with --file: also prove that it came from the service')
    .action(async (account: string, flags: Flags) => {
      const name = canonicalName(account);
      if (name === undefined) throw new Error(`An account name is ${NAME_RULE}.`);
      const items = await (flags.file === undefined
        ? fromService(name, flags)
        : fromFile(name, flags.file, flags));
      await printLines(flags, { items }, loadAudit().timelineText(items));
    });
}

async function fromService(name: string, { publicKey }: Flags): Promise<TimelineEntry[]> {
  if (publicKey !== undefined) throw new Error('--public-key checks an export: give --file too.');
  const entries: TimelineEntry[] = [];
  for await (const entry of connect().getTimeline(name, { limit: pageSize() }))
    entries.push(entry as TimelineEntry);
  return entries;
}

async function fromFile(
  name: string,
  path: string,
  { publicKey }: Flags,
): Promise<TimelineEntry[]> {
  const entries = await loadAudit().timelineInExport(bytesOf(path), name, {
    publicKey: publicKey === undefined ? undefined : await readPublicKey(publicKey),
  });
  if (entries.length === 0) throw new Error(`The export has no account ${name}.`);
  return entries;
}

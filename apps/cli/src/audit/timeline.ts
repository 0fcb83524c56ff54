import type { TimelineEntry } from '@passledger/audit';
import type { PassledgerClient } from '@passledger/client';
import type { Command } from 'commander';
import { pageSize } from '../flags';
import { printLines, type JsonFlag } from '../output';
import { bytesOf, readPublicKey } from './files';
import { loadAudit } from './load-audit';
import {
  accountNamed,
  clientFrom,
  fileOption,
  publicKeyOption,
  type Connect,
  type SourceFlags,
} from './source';

type Flags = JsonFlag & SourceFlags;

export function addTimeline(audit: Command, connect?: Connect): void {
  audit
    .command('timeline')
    .description("print an account's life in plain words, with its state after each event")
    .argument('<account>', "the account's name")
    .addOption(fileOption(connect))
    .addOption(publicKeyOption())
    .action(async (account: string, flags: Flags) => {
      const name = accountNamed(account);
      const items = await (flags.file === undefined
        ? fromService(name, clientFrom(connect, flags))
        : fromFile(name, flags.file, flags));
      await printLines(flags, { items }, loadAudit().timelineText(items));
    });
}

async function fromService(name: string, client: PassledgerClient): Promise<TimelineEntry[]> {
  const entries: TimelineEntry[] = [];
  for await (const entry of client.getTimeline(name, { limit: pageSize() }))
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

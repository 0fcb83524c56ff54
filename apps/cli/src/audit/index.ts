import type { Command } from 'commander';
import { addCheck } from './check';
import { addExport } from './export';
import { addPublicKey } from './public-key';
import { addTimeline } from './timeline';
import { addVerify } from './verify';

export function addAudit(program: Command): void {
  const audit = program
    .command('audit')
    .description('export the log, and prove offline that it obeyed the procedure');
  for (const add of [addExport, addPublicKey, addVerify, addCheck, addTimeline]) add(audit);
}

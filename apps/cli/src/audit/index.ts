import type { Command } from 'commander';
import { connect } from '../connect';
import { addExport } from './export';
import { addOfflineCommands } from './offline';
import { addPublicKey } from './public-key';

export function addAudit(program: Command): void {
  const audit = program
    .command('audit')
    .description('export the log, and prove offline that it obeyed the procedure');
  addExport(audit);
  addPublicKey(audit);
  addOfflineCommands(audit, connect);
}

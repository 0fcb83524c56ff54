import type { Command } from 'commander';
import { connect } from '../connect';
import { JSON_OPTION, print, type JsonFlag } from './output';

export function addPublicKey(audit: Command): void {
  audit
    .command('public-key')
    .description('print the key that checkpoints are signed with, as PEM')
    .option(...JSON_OPTION)
    .action(async (flags: JsonFlag) => {
      print(flags, await connect().getPublicKey(), ({ publicKey }) => publicKey.trimEnd());
    });
}

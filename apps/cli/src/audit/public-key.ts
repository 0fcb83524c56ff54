import type { Command } from 'commander';
import { connect } from '../connect';
import { printLines, type JsonFlag } from '../output';

export function addPublicKey(audit: Command): void {
  audit
    .command('public-key')
    .description('print the key that checkpoints are signed with, as PEM')
    .action(async (flags: JsonFlag) => {
      const key = await connect().getPublicKey();
      await printLines(flags, key, key.publicKey.trimEnd().split('\n'));
    });
}

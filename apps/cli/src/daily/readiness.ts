import type { Command } from 'commander';
import { connect } from '../connect';
import { printLines, type JsonFlag } from '../output';

export function addReadiness(program: Command): void {
  program
    .command('readiness')
    .description('list what is unfit for real use; exits with 1 if anything is')
    .action(async (flags: JsonFlag) => {
      const result = await connect().getReadiness();
      const lines = result.shortcomings.map(({ message, remedy }) => `${message} ${remedy}`);
      await printLines(flags, result, lines.length > 0 ? lines : ['Nothing was found.']);
      if (lines.length > 0) process.exitCode = 1;
    });
}

import type { Command } from 'commander';
import { loadServer } from './load-server';

export function addRebuild(program: Command): void {
  program
    .command('rebuild')
    .description('with the service stopped, rebuild every projection from the log')
    .option('--json', 'print the outcome as JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const { readSettings, rebuildProjections } = loadServer();
      const outcome = await rebuildProjections(readSettings(process.env));
      const text = `Rebuilt ${outcome.projections.join(', ')} from ${outcome.events} events.`;
      process.stdout.write(`${json ? JSON.stringify(outcome) : text}\n`);
    });
}

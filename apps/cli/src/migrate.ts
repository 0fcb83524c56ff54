import { Option, type Command } from 'commander';
import { loadServer } from './load-server';
import { print } from './output';

const PROGRESS_EVERY_MS = 2000;

export function addMigrate(program: Command): void {
  program
    .command('migrate')
    .description('with the service stopped, copy its SQLite store to EventStoreDB')
    .addOption(
      // Other users of a machine can see arguments, and the URL may hold a password.
      new Option('--to <url>', 'the esdb:// connection string')
        .env('PASSLEDGER_STORE_URL')
        .makeOptionMandatory(),
    )
    .option('--json', 'print the outcome as JSON')
    .action(async ({ to, json }: { to: string; json?: boolean }) => {
      const { readSettings, migrateInstallation } = loadServer();
      const outcome = await migrateInstallation(readSettings(process.env).dataDir, to, progress());
      await print(
        { json },
        outcome,
        `Both sides hold the same ${outcome.events} events and ${outcome.vaultEntries} vault entries.`,
        'Start the service with PASSLEDGER_STORE_URL set and the same master key. Without that setting, it now refuses to start.',
        'Then delete ledger.db from the data folder: erasure no longer reaches it.',
      );
    });
}

function progress(): (step: string, count: number) => void {
  let shownAt = performance.now();
  return (step, count) => {
    if (performance.now() - shownAt < PROGRESS_EVERY_MS) return;
    shownAt = performance.now();
    process.stderr.write(`${count} ${step}\n`);
  };
}

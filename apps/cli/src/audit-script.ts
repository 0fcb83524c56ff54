// The entry point of passledger-audit.cjs, which scripts/bundle-audit.mjs builds.
import { Command } from 'commander';
import { addOfflineCommands } from './audit/offline';
import { addJsonOptions } from './output';
import { run } from './run';

/** The bundler fills this in, because the script travels without package.json. */
declare const BUNDLED_VERSION: string;

const program = new Command('passledger-audit')
  .description("Verify and question an export of Passledger's log, with no service and no network.")
  .version(BUNDLED_VERSION);
addOfflineCommands(program);
addJsonOptions(program);
run(program);

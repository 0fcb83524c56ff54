import type { Command } from 'commander';
import { addAudit } from './audit';
import { DEFAULT_URL } from './connect';
import { addAccess, addEvents } from './daily/access';
import { addAccount } from './daily/account';
import { addClient } from './daily/client';
import { addMail } from './daily/mail';
import { addPolicy } from './daily/policy';
import { addReadiness } from './daily/readiness';
import { addResets } from './daily/resets';
import { addSystem } from './daily/system';
import { addWebhook } from './daily/webhook';
import { addImport } from './import';
import { addMaintenance } from './maintenance';
import { addMigrate } from './migrate';
import { addJsonOptions } from './output';
import { addServe } from './serve';
import { packageVersion } from './version';

/** `--help` lists them in this order. None may import the server except through `loadServer`. */
const COMMANDS = [
  addServe,
  addAccount,
  addMail,
  addResets,
  addAccess,
  addEvents,
  addAudit,
  addClient,
  addSystem,
  addWebhook,
  addPolicy,
  addReadiness,
  addMaintenance,
  addMigrate,
  addImport,
];

const ENVIRONMENT = `
Commands that call the service read PASSLEDGER_API_KEY, and PASSLEDGER_URL
(default ${DEFAULT_URL}).`;

export function addCommands(program: Command): Command {
  program
    .name('passledger')
    .description('An event-sourced account credential service.')
    .version(packageVersion())
    .addHelpText('after', ENVIRONMENT);
  for (const add of COMMANDS) add(program);
  addJsonOptions(program);
  return program;
}

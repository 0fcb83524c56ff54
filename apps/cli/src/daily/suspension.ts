import type { Command } from 'commander';
import { connect } from '../connect';
import { commaSeparated } from '../flags';
import { jsonOption, print, type JsonFlag } from '../output';

interface Scope extends JsonFlag {
  system?: string[];
}

export function addSuspend(account: Command): void {
  account
    .command('suspend')
    .description('suspend access until it is reinstated')
    .argument('<name>', 'the account name')
    .requiredOption('--reason <text>', 'kept for auditors')
    .option('--system <name>', 'only for this system (repeatable)', commaSeparated)
    .addOption(jsonOption())
    .action(async (name: string, { json, reason, system: systems }: Scope & { reason: string }) => {
      const result = await connect().suspendAccess(name, { reason, systems });
      await print(
        { json },
        result,
        `Suspended ${name} from ${systems?.join(', ') ?? 'all systems'}.`,
      );
    });
}

export function addReinstate(account: Command): void {
  account
    .command('reinstate')
    .description('lift a suspension')
    .argument('<name>', 'the account name')
    .option('--reason <text>', 'kept for auditors')
    .option('--system <name>', 'only for this system (repeatable)', commaSeparated)
    .addOption(jsonOption())
    .action(
      async (name: string, { json, reason, system: systems }: Scope & { reason?: string }) => {
        await connect().reinstateAccess(name, { reason, systems });
        const lifted = systems
          ? `the suspension of ${name} from ${systems.join(', ')}`
          : `every suspension of ${name}`;
        await print({ json }, { accountName: name.toLowerCase() }, `Lifted ${lifted}.`);
      },
    );
}

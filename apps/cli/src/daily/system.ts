import type { Requirements } from '@passledger/client';
import type { Command } from 'commander';
import { connect } from '../connect';
import { print, type JsonFlag } from '../output';
import { warnFirst } from './warnings';

export function addSystem(program: Command): void {
  program
    .command('system')
    .description('set what a system asks beyond the policy')
    .command('require')
    .description('replace its requirements, having said how many people that shuts out')
    .argument('<name>', 'the system')
    .option('--min-length <count>', 'characters', Number)
    .option('--min-groups <count>', 'kinds of character', Number)
    .option('--max-age-days <count>', "a password's life there", Number)
    .option('--second-factor', 'a code with each verification')
    .option('--dry-run', 'change nothing')
    .action(
      async (
        name: string,
        { json, dryRun, ...requirements }: Requirements & { dryRun?: boolean } & JsonFlag,
      ) => {
        const client = connect();
        const preview = await client.previewRequirements(name, requirements);
        const { atLeast, atMost } = preview.shutOut;
        const count = atLeast === atMost ? atMost : `from ${atLeast} to ${atMost}`;
        const effect = `Of ${preview.accounts} with access, ${count} must act before they can use ${name} again.`;
        if (dryRun) return print({ json }, preview, effect, 'Nothing was changed.');

        await warnFirst(atMost > 0 ? [effect] : []);
        await client.setSystemRequirements(name, requirements);
        await print({ json }, preview, `Set the requirements of ${name}.`);
      },
    );
}

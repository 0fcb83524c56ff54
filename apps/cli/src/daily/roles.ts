import type { Role } from '@passledger/client';
import { ROLES } from '@passledger/domain';
import { Argument, type Command } from 'commander';
import { connect } from '../connect';
import { accountCommand } from '../flags';
import { print, type JsonFlag } from '../output';
import { ifLastAdministrator, warnFirst } from './warnings';

export function addRoles(account: Command): void {
  accountCommand(account, 'roles', "replace an account's staff roles")
    .addArgument(new Argument('[roles...]', 'all that it is to hold').choices(ROLES))
    .option('--none', 'take every role away')
    .option('--dry-run', 'give the warnings, and change nothing')
    .action(
      async (
        name: string,
        roles: Role[],
        flags: { none?: boolean; dryRun?: boolean } & JsonFlag,
      ) => {
        if (Boolean(flags.none) === roles.length > 0)
          throw new Error('Give either the roles or --none.');
        const client = connect();
        const warnings = (await client.previewStaffRoles(name, { roles })).warnings.map(
          ({ message }) => message,
        );
        if (!roles.includes('admin'))
          warnings.push(...(await ifLastAdministrator(client, 'person', name)));
        if (flags.dryRun) return print(flags, { warnings }, ...warnings, 'Nothing was changed.');

        await warnFirst(warnings);
        await client.assignStaffRoles(name, { roles });
        await print(
          flags,
          { accountName: name.toLowerCase(), roles },
          `${name} now holds ${roles.join(', ') || 'no staff role'}.`,
        );
      },
    );
}

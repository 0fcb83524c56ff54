import { AlreadyShownError, type Role } from '@passledger/client';
import { ROLES } from '@passledger/domain';
import type { Command } from 'commander';
import { connect } from '../connect';
import { commaSeparated, pageSize } from '../flags';
import { labelled, print, printList, when, type JsonFlag } from '../output';
import { warn } from '../terminal';
import { ifLastAdministrator, warnFirst } from './warnings';

type CreateFlags = { role: Role[]; addressRange?: string[]; system?: string } & JsonFlag;

function rolesOf({ roles, system }: { roles: Role[]; system?: string }): string {
  return roles.join(', ') + (system ? ` (${system})` : '');
}

export function addClient(program: Command): void {
  const client = program.command('client').description('create, list and revoke API clients');

  client
    .command('create')
    .description('create an API client, and print its key this once')
    .argument('<name>', 'what the audit log will call it')
    .requiredOption('--role <role>', `${ROLES.join(', ')} (repeatable)`, commaSeparated)
    .option('--address-range <cidr>', 'where it may call from (repeatable)', commaSeparated)
    .option('--system <name>', 'limit a subscriber to the accounts of this system')
    .action(async (name: string, flags: CreateFlags) => {
      const created = await connect()
        .createClient({
          name,
          roles: flags.role,
          addressRanges: flags.addressRange,
          system: flags.system,
        })
        .catch((cause: unknown) => {
          if (!(cause instanceof AlreadyShownError)) throw cause;
          const advice = `Revoke ${String(cause.answer.id)} and create another.`;
          throw new Error(`The client was created, but its key was lost on the way. ${advice}`, {
            cause,
          });
        });
      const { id, key } = created;
      warn(...created.warnings.map(({ message }) => message));
      const lines = labelled({ Client: created.name, Id: id, Roles: rolesOf(created), Key: key });
      await print(flags, created, ...lines, '', 'Store the key now: it cannot be shown again.');
    });

  client
    .command('list')
    .description('list API clients, revoked ones too')
    .option('--unused-since <time>', 'only dormant ones')
    .action((flags: { unusedSince?: string } & JsonFlag) =>
      printList(
        flags,
        connect().listClients({ unusedSince: flags.unusedSince, limit: pageSize() }),
        {
          ID: ({ id }) => id,
          NAME: ({ name }) => name,
          STATUS: ({ revoked }) => (revoked ? 'revoked' : 'active'),
          ROLES: rolesOf,
          ADDRESSES: ({ addressRanges }) => addressRanges?.join(', ') ?? 'any',
          ...(flags.unusedSince !== undefined && {
            'LAST USED': ({ lastUsedAt }) => when(lastUsedAt),
          }),
        },
      ),
    );

  client
    .command('revoke')
    .description('revoke an API client for good')
    .argument('<id>', 'its id, from "passledger client list"')
    .action(async (id: string, flags: JsonFlag) => {
      const service = connect();
      await warnFirst(await ifLastAdministrator(service, 'key', id));
      await service.revokeClient(id);
      await print(flags, { id, revoked: true }, `Revoked the client ${id}.`);
    });
}

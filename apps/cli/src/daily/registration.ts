import type { AccountChanges, NewAccount, PosixBody } from '@passledger/client';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { connect } from '../connect';
import { accountCommand, repeated } from '../flags';
import { jsonOption, print, type JsonFlag } from '../output';
import { ifLastAdministrator, warnFirst } from './warnings';

type DetailFlags = Omit<NewAccount, 'accountName' | 'publicFacts'> & {
  publicFact?: string[];
} & JsonFlag;

const CLEARABLE = [
  'recoveryEmail',
  'givenName',
  'familyName',
  'supervisor',
  'publicFacts',
  'locale',
  'startsAt',
  'endsAt',
  'posix',
] as const;

function posixIn(text: string): PosixBody {
  const [, uid, gid, homeDirectory, loginShell] =
    /^(\d+):(\d+):([^:]+)(?::([^:]+))?$/.exec(text) ?? [];
  if (homeDirectory === undefined)
    throw new InvalidArgumentError('Give UID:GID:HOME or UID:GID:HOME:SHELL.');
  return { uidNumber: Number(uid), gidNumber: Number(gid), homeDirectory, loginShell };
}

function withDetails(command: Command): Command {
  return command
    .argument('<name>', 'the account name')
    .option('--recovery-email <address>', 'where links to a password go instead')
    .option('--given-name <name>', 'a password may not contain it')
    .option('--family-name <name>', 'a password may not contain it')
    .option('--supervisor <name>', 'the account that can vouch for a reset')
    .option('--public-fact <text>', 'such as a birth date or a phone number (repeatable)', repeated)
    .option('--locale <tag>', 'the language of mail and pages: en or zh-Hans')
    .option('--starts-at <time>', 'an RFC 3339 time, or a date for its start in UTC')
    .option('--ends-at <time>', 'the first moment at which it opens nothing')
    .option('--posix <uid:gid:home:shell>', 'for Unix hosts that use LDAP', posixIn)
    .addOption(jsonOption());
}

export function addRegister(account: Command): void {
  withDetails(
    account.command('register').requiredOption('--email <address>', "the owner's address"),
  )
    .description('register an account, which has no password until you issue one')
    .action(
      async (accountName: string, { json, publicFact: publicFacts, ...details }: DetailFlags) => {
        const result = await connect().registerAccount({ ...details, accountName, publicFacts });
        await print({ json }, result, `Registered ${result.accountName}.`);
      },
    );
}

export function addUpdate(account: Command): void {
  withDetails(account.command('update').option('--email <address>', "the owner's address"))
    .description('change the details, addresses or dates of an account')
    .addOption(new Option('--clear <fields...>', 'remove these').choices(CLEARABLE))
    .action(
      async (
        name: string,
        {
          json,
          clear = [],
          publicFact,
          ...details
        }: Partial<DetailFlags> & { clear?: (typeof CLEARABLE)[number][] },
      ) => {
        const changes: AccountChanges = {
          ...details,
          ...(publicFact && { publicFacts: publicFact }),
        };
        for (const field of clear) {
          if (changes[field]) throw new Error(`${field} is both given and cleared.`);
          changes[field] = null;
        }
        const fields = Object.keys(changes);
        if (fields.length === 0) throw new Error('Give something to change.');
        const client = connect();
        if (changes.endsAt) await warnFirst(await ifLastAdministrator(client, 'person', name));
        await client.updateAccount(name, changes);
        await print(
          { json },
          { accountName: name.toLowerCase(), fields },
          `Updated ${fields.join(', ')} of ${name}.`,
        );
      },
    );
}

export function addErase(account: Command): void {
  accountCommand(
    account,
    'erase',
    'destroy the secrets and details of an account; its name cannot be used again',
  )
    .requiredOption('--for-good', 'say that you know it cannot be undone')
    .action(async (name: string, flags: JsonFlag) => {
      const client = connect();
      await warnFirst(await ifLastAdministrator(client, 'person', name));
      await client.eraseAccount(name);
      await print(flags, { accountName: name.toLowerCase(), erased: true }, `Erased ${name}.`);
    });
}

import type { Account, AccountDetails, AccountsQuery, NewAccount, Role } from '@passledger/client';
import { PASSWORD_STATES, ROLES } from '@passledger/domain';
import { Argument, Option, type Command } from 'commander';
import { connect } from '../connect';
import { limitOption, pageSize, repeated } from '../flags';
import { jsonOption, labelled, print, printList, when, type JsonFlag } from '../output';
import { addIssue, addReset } from './password';
import { addReinstate, addSuspend } from './suspension';

export function addAccount(program: Command): void {
  const account = program
    .command('account')
    .description('register, look up, reset and suspend accounts');
  for (const add of [
    addRegister,
    addShow,
    addList,
    addRoles,
    addIssue,
    addReset,
    addSuspend,
    addReinstate,
  ])
    add(account);
}

type RegisterFlags = Omit<NewAccount, 'accountName' | 'publicFacts'> & {
  publicFact?: string[];
} & JsonFlag;

function addRegister(account: Command): void {
  account
    .command('register')
    .description('register an account, which has no password until you issue one')
    .argument('<name>', 'the account name')
    .requiredOption('--email <address>', "the owner's address")
    .option('--recovery-email <address>', 'where links to a password go instead')
    .option('--given-name <name>', 'a password may not contain it')
    .option('--family-name <name>', 'a password may not contain it')
    .option('--supervisor <name>', 'the account that can vouch for a reset')
    .option('--public-fact <text>', 'such as a birth date or a phone number (repeatable)', repeated)
    .option('--locale <tag>', 'the language of mail and pages: en or zh-Hans')
    .addOption(jsonOption())
    .action(
      async (accountName: string, { json, publicFact: publicFacts, ...details }: RegisterFlags) => {
        const result = await connect().registerAccount({ accountName, publicFacts, ...details });
        await print({ json }, result, `Registered ${result.accountName}.`);
      },
    );
}

function addShow(account: Command): void {
  account
    .command('show')
    .description('show where an account and its password stand')
    .argument('<name>', 'the account name')
    .option('--as-of <time>', 'as it stood then: an RFC 3339 time, or a date for its start in UTC')
    .addOption(
      new Option('--details', 'add names, addresses and security questions').conflicts('asOf'),
    )
    .addOption(jsonOption())
    .action(async (name: string, flags: { asOf?: string; details?: boolean } & JsonFlag) => {
      const client = connect();
      const standing = await client.getAccount(name, { asOf: flags.asOf });
      const details = flags.details ? await client.getAccountDetails(name) : undefined;
      await print(flags, { ...standing, details }, ...describeAccount(standing, details));
    });
}

function describeAccount(account: Account, details?: AccountDetails): string[] {
  const { password } = account;
  const questions = details?.securityQuestions.map(
    (text, index) => [`Question ${index + 1}`, text] as const,
  );
  return labelled({
    Account: account.accountName + (account.erased ? ' (erased)' : ''),
    Name: [details?.givenName, details?.familyName].filter(Boolean).join(' '),
    Email: details?.email,
    'Recovery email': details?.recoveryEmail,
    Password: password.state + (password.awaitingCollection ? ', not yet collected' : ''),
    Set: when(password.setAt),
    Expires: when(password.expiresAt),
    'Change allowed': when(password.changeAllowedAt),
    'In history': password.historyCount,
    'Locked until': when(account.lockedUntil),
    Suspended: account.suspended ? 'all access' : account.suspendedSystems.join(', '),
    'Staff roles': account.roles.join(', '),
    Supervisor: account.supervisor,
    Systems: account.systems.join(', '),
    ...Object.fromEntries(questions ?? []),
  });
}

function addList(account: Command): void {
  account
    .command('list')
    .description('list accounts by name')
    .addOption(new Option('--state <state>', "the password's state").choices(PASSWORD_STATES))
    .option('--expires-before <time>', 'an RFC 3339 time or a date')
    .option('--prefix <text>', 'the start of the account name')
    .option('--locked', 'only accounts that are locked now')
    .option('--system <name>', 'only accounts with access to this system')
    .addOption(limitOption())
    .addOption(jsonOption())
    .action(({ json, limit, ...filter }: AccountsQuery & JsonFlag) =>
      printList({ json, limit }, connect().listAccounts({ ...filter, limit: pageSize(limit) }), {
        ACCOUNT: ({ accountName }) => accountName,
        PASSWORD: ({ password }) => password.state,
        EXPIRES: ({ password }) => when(password.expiresAt),
        BARRED: ({ locked, suspended }) =>
          [locked && 'locked', suspended && 'suspended'].filter(Boolean).join(', ') || null,
      }),
    );
}

function addRoles(account: Command): void {
  account
    .command('roles')
    .description("replace an account's staff roles")
    .argument('<name>', 'the account name')
    .addArgument(new Argument('[roles...]', 'all that it is to hold').choices(ROLES))
    .option('--none', 'take every role away')
    .addOption(jsonOption())
    .action(async (name: string, roles: Role[], flags: { none?: boolean } & JsonFlag) => {
      if (Boolean(flags.none) === roles.length > 0)
        throw new Error('Give either the roles or --none.');
      await connect().assignStaffRoles(name, { roles });
      await print(
        flags,
        { accountName: name.toLowerCase(), roles },
        `${name} now holds ${roles.join(', ') || 'no staff role'}.`,
      );
    });
}

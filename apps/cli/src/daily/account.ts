import type { Account, AccountDetails, AccountsQuery } from '@passledger/client';
import { COUNTED_APART, PASSWORD_STATES, ROLES, STANDINGS } from '@passledger/domain';
import { Option, type Command } from 'commander';
import { connect } from '../connect';
import { accountCommand, limitOption, pageSize } from '../flags';
import { labelled, print, printList, when, type JsonFlag } from '../output';
import { addUse } from './access';
import { addCompromise } from './compromise';
import { addIssue, addReset, addResetFactor, addUnlock } from './password';
import { addErase, addRegister, addUpdate } from './registration';
import { addRoles } from './roles';
import { addReinstate, addSuspend } from './suspension';

export function addAccount(program: Command): void {
  const account = program
    .command('account')
    .description('register, look up, reset and suspend accounts');
  for (const add of [
    addRegister,
    addUpdate,
    addErase,
    addShow,
    addList,
    addRoles,
    addIssue,
    addReset,
    addResetFactor,
    addUnlock,
    addSuspend,
    addReinstate,
    addCompromise,
    addUse,
  ])
    add(account);
}

function addShow(account: Command): void {
  accountCommand(account, 'show', 'show where an account and its password stand')
    .option('--as-of <time>', 'as it stood then: an RFC 3339 time, or a date for its start in UTC')
    .addOption(
      new Option('--details', 'add names, addresses and security questions').conflicts('asOf'),
    )
    .action(async (name: string, flags: { asOf?: string; details?: boolean } & JsonFlag) => {
      const client = connect();
      const account = await client.getAccount(name, { asOf: flags.asOf });
      const details = flags.details ? await client.getAccountDetails(name) : undefined;
      await print(flags, { ...account, details }, ...describeAccount(account, details));
    });
}

function describeAccount(account: Account, details?: AccountDetails): string[] {
  const { password } = account;
  const questions = details?.securityQuestions.map(
    (text, index) => [`Question ${index + 1}`, text] as const,
  );
  return labelled({
    Account: account.accountName + (account.erased ? ' (erased)' : ''),
    Standing: account.standing,
    Name: [details?.givenName, details?.familyName].filter(Boolean).join(' '),
    Email: details?.email,
    'Recovery email': details?.recoveryEmail,
    Password: password.state + (password.awaitingCollection ? ', not yet collected' : ''),
    Set: when(password.setAt),
    Expires: when(password.expiresAt),
    'Change allowed': when(password.changeAllowedAt),
    'In history': password.historyCount,
    'Locked until': when(account.lockedUntil),
    'Locked out': account.locks
      .map(({ source, secret }) => `${source ?? 'every source'} (${secret})`)
      .join(', '),
    Starts: when(account.startsAt),
    Ends: when(account.endsAt),
    'Second factors': account.secondFactors.join(', '),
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
    .addOption(
      new Option('--standing <standing>', 'only those of this standing').choices(STANDINGS),
    )
    .option('--second-factor', 'only those with a second factor')
    .option('--no-second-factor', 'only those without one')
    .addOption(new Option('--state <state>', "the password's state").choices(PASSWORD_STATES))
    .option('--expires-before <time>', 'an RFC 3339 time or a date')
    .option('--prefix <text>', 'the start of the account name')
    .option('--search <text>', 'a mail address, or words of a name')
    .addOption(new Option('--role <role>', 'only those with this staff role').choices(ROLES))
    .option('--suspended', 'only accounts that are wholly suspended')
    .option('--compromised', 'only passwords that were reported, and not yet replaced')
    .option('--ended', 'only accounts whose end date has come')
    .option('--locked', 'only accounts that are locked now')
    .option('--system <name>', 'only accounts with access to this system')
    .addOption(limitOption())
    .action(({ json, limit, ...filter }: AccountsQuery & JsonFlag) =>
      printList({ json, limit }, connect().listAccounts({ ...filter, limit: pageSize(limit) }), {
        ACCOUNT: ({ accountName }) => accountName,
        PASSWORD: ({ password }) => password.state,
        EXPIRES: ({ password }) => when(password.expiresAt),
        BARRED: ({ locked, suspended, standing }) =>
          [
            locked && 'locked',
            suspended && 'suspended',
            COUNTED_APART.find((each) => each === standing),
          ]
            .filter(Boolean)
            .join(', ') || null,
      }),
    );
}

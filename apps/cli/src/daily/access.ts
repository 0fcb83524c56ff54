import type { ListAccessQuery, ListEventsQuery, Sources } from '@passledger/client';
import type { Command } from 'commander';
import { connect } from '../connect';
import { accountCommand, fromOption, limitOption, pageSize, toOption } from '../flags';
import { aligned, print, printLines, printList, when, type JsonFlag } from '../output';

export function addAccess(program: Command): void {
  program
    .command('access')
    .description('list the access record')
    .option('--account <name>', 'only this account')
    .option('--caller <name>', 'only this client or person')
    .option('--result <result>', 'such as ok or invalid')
    .option('--system <name>', 'only this system')
    .addOption(fromOption())
    .addOption(toOption())
    .addOption(limitOption())
    .action(async ({ json, limit, ...filter }: ListAccessQuery & JsonFlag) => {
      const rows = connect().listAccess({ ...filter, limit: pageSize(limit) });
      await printList({ json, limit }, rows, {
        TIME: ({ occurredAt }) => when(occurredAt),
        ACCOUNT: ({ accountName }) => accountName,
        ACTION: ({ action }) => action,
        RESULT: ({ result }) => result,
        CALLER: ({ caller }) => caller,
        SYSTEM: ({ system }) => system,
        ADDRESS: ({ address }) => address,
      });
      if (!json)
        await print({}, {}, `The record reaches back to ${when((await rows).reachesFrom)}.`);
    });
}

export function addEvents(program: Command): void {
  program
    .command('events')
    .description('list events of the log')
    .option('--type <type>', 'such as StaffSignedIn')
    .option('--actor <name>', 'only what this client or person caused')
    .addOption(fromOption())
    .addOption(toOption())
    .addOption(limitOption())
    .action(({ json, limit, ...filter }: ListEventsQuery & JsonFlag) =>
      printList({ json, limit }, connect().listEvents({ ...filter, limit: pageSize(limit) }), {
        TIME: ({ occurredAt }) => when(occurredAt),
        TYPE: ({ type }) => type,
        STREAM: ({ stream }) => stream,
        ACTOR: ({ actor }) => actor.name,
      }),
    );
}

export function addUse(account: Command): void {
  accountCommand(account, 'use', 'show when an account was last used, and what keeps failing')
    .option('--since <time>', 'an RFC 3339 time or a date')
    .option('--where', 'show instead where its password was right')
    .action(async (name: string, flags: { since?: string; where?: boolean } & JsonFlag) => {
      const query = { from: flags.since };
      if (flags.where) {
        const uses = await connect().listPasswordUses(name, query);
        return printLines(flags, uses, linesOf(uses));
      }
      const use = await connect().getAccountUse(name, query);
      await printLines(flags, use, [
        `Last used: ${when(use.lastUsedAt) ?? 'never'}`,
        'Failures:',
        ...linesOf(use.failures),
      ]);
    });

  account
    .command('dormant')
    .description('list the accounts that have not been used since a time')
    .argument('<time>', 'an RFC 3339 time or a date')
    .addOption(limitOption())
    .action((unusedSince: string, flags: { limit?: number } & JsonFlag) =>
      printList(
        flags,
        connect().listDormantAccounts({ unusedSince, limit: pageSize(flags.limit) }),
        {
          ACCOUNT: ({ accountName }) => accountName,
          'LAST USED': ({ lastUsedAt }) => when(lastUsedAt),
        },
      ),
    );
}

function linesOf({ items, complete }: Sources): string[] {
  if (items.length === 0) return ['None.'];
  const rows = items.map(({ caller, system, address, result, count, lastAt }) => [
    caller,
    system,
    address,
    result,
    count,
    when(lastAt),
  ]);
  const lines = aligned([['CALLER', 'SYSTEM', 'ADDRESS', 'RESULT', 'TIMES', 'LAST'], ...rows]);
  return complete ? lines : [...lines, 'There are more: "passledger access" lists them all.'];
}

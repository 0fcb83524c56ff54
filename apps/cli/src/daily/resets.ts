import type { ResetFilter } from '@passledger/client';
import { Option, type Command } from 'commander';
import { connect } from '../connect';
import { writeCsv } from '../csv';
import { fromOption, limitOption, pageSize, toOption } from '../flags';
import { printList, when, type JsonFlag } from '../output';

type ResetsFlags = ResetFilter & JsonFlag & { limit?: number; csv?: boolean };

export function addResets(program: Command): void {
  program
    .command('resets')
    .description('list the reset log')
    .option('--account <name>', 'only the resets of this account')
    .option('--operator <name>', 'only those that this client or person conducted')
    .addOption(
      new Option('--kind <kind>', 'only this kind').choices([
        'assisted',
        'self-service',
        'expired',
        'second-factor',
      ]),
    )
    .addOption(fromOption())
    .addOption(toOption())
    .option('--time-zone <zone>', 'the IANA zone of --from, --to and the CSV (default: UTC)')
    .addOption(new Option('--order <first>', 'which come first').choices(['oldest', 'newest']))
    .addOption(limitOption())
    .addOption(new Option('--csv', 'print CSV for a spreadsheet').conflicts(['json', 'limit']))
    .action(({ json, limit, csv, ...filter }: ResetsFlags) => {
      if (csv) return writeCsv(connect().downloadResets(filter));
      return printList(
        { json, limit },
        connect().listResets({ ...filter, limit: pageSize(limit) }),
        {
          TIME: ({ occurredAt }) => when(occurredAt),
          ACCOUNT: ({ accountName }) => accountName,
          KIND: ({ kind }) => kind,
          PROOF: ({ proof }) => proof.type + (proof.supervisor ? ` (${proof.supervisor})` : ''),
          'CONDUCTED BY': ({ conductedBy }) => conductedBy,
          'ON BEHALF OF': ({ onBehalfOf }) => onBehalfOf,
        },
      );
    });
}

import type { CompromiseOutcome } from '@passledger/client';
import type { Command } from 'commander';
import { connect } from '../connect';
import { aligned, printLines, type JsonFlag } from '../output';

export function addCompromise(account: Command): void {
  account
    .command('report')
    .description('report passwords as compromised; a bad name stops no other')
    .argument('<accounts...>', 'up to 1,000 account names or mail addresses')
    .requiredOption('--reason <text>', 'kept for auditors')
    .option('--revoke', 'so that only an assisted reset helps')
    .action(
      async (
        lines: string[],
        { json, ...report }: { reason: string; revoke?: boolean } & JsonFlag,
      ) => {
        const client = connect();
        const resolved = (await client.resolveAccounts({ lines, split: true })).items;
        const accountNames = resolved.flatMap(({ outcome, accountName }) =>
          outcome === 'found' && accountName ? accountName : [],
        );
        const items =
          accountNames.length > 0
            ? (await client.reportCompromises({ ...report, accountNames })).items
            : [];
        const bad = resolved.filter(({ outcome }) => outcome !== 'found');

        const rows = [
          ...items.map((item) => [item.accountName, item.outcome, leftBehind(item)]),
          ...bad.map(({ text, outcome }) => [text, outcome, '']),
        ];
        await printLines({ json }, { items, bad }, aligned(rows));
        if (bad.length > 0 || items.some(({ outcome }) => outcome !== 'reported'))
          process.exitCode = 1;
      },
    );
}

function leftBehind({ keysMade = [], lateFactors = [] }: CompromiseOutcome): string {
  return [
    ...keysMade.map(({ name, client }) => `made the key of ${name} (${client})`),
    ...lateFactors.map((kind) => `${kind} added lately`),
  ].join('; ');
}

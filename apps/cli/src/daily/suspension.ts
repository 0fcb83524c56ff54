import type { Command } from 'commander';
import { connect } from '../connect';
import { accountCommand, commaSeparated } from '../flags';
import { print, type JsonFlag } from '../output';
import { ifLastAdministrator, warnFirst } from './warnings';

interface Scope extends JsonFlag {
  system?: string[];
}

export function addSuspend(account: Command): void {
  accountCommand(account, 'suspend', 'suspend access until it is reinstated')
    .requiredOption('--reason <text>', 'kept for auditors')
    .option('--system <name>', 'only for this system (repeatable)', commaSeparated)
    .action(async (name: string, { json, reason, system: systems }: Scope & { reason: string }) => {
      const client = connect();
      const unknown = systems
        ? (await client.previewSuspension({ systems })).unregisteredSystems
        : [];
      await warnFirst(
        systems
          ? unknown.map((each) => `No system ${each} is registered, so this may block nothing.`)
          : await ifLastAdministrator(client, 'person', name),
      );
      const result = await client.suspendAccess(name, { reason, systems });
      await print(
        { json },
        result,
        `Suspended ${name} from ${systems?.join(', ') ?? 'all systems'}.`,
      );
    });
}

export function addReinstate(account: Command): void {
  accountCommand(account, 'reinstate', 'lift a suspension')
    .option('--reason <text>', 'kept for auditors')
    .option('--system <name>', 'only for this system (repeatable)', commaSeparated)
    .action(
      async (name: string, { json, reason, system: systems }: Scope & { reason?: string }) => {
        const client = connect();
        const { accountName, suspended, suspendedSystems } = await client.getAccount(name);
        await client.reinstateAccess(name, { reason, systems });
        const named = systems?.map((each) => each.toLowerCase());
        const from = suspendedSystems.filter((each) => named?.includes(each) ?? true);
        const lifted = systems
          ? `the suspension of ${name} from ${from.join(', ')}`
          : `every suspension of ${name}`;
        const outcome =
          suspended || from.length > 0
            ? `Lifted ${lifted}.`
            : `${name} had no such suspension, so nothing changed.`;
        await print({ json }, { accountName }, outcome);
      },
    );
}

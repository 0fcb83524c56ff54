import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Bus, PassledgerCommand, refusalOf, SentBy } from '@passledger/bus';
import type { RefusalCode } from '@passledger/domain';
import { Refused, ignoring, type Context } from '@passledger/ledger';
import { IssueInitialPassword } from '../passwords';
import {
  ImportAccount,
  type Imported,
  type ImportedAccount,
  type ImportOptions,
} from './import-account';
import { ImportUpdater, type Comparison } from './import-updater';

export interface ImportOutcome extends Comparison {
  readonly outcome: 'imported' | 'exists' | 'refused';
  /** The field that a refusal is about. */
  readonly field?: string;
}

export interface ImportOutcomes {
  readonly items: readonly ImportOutcome[];
  /** One for each of `closedNames`, if there were any. */
  readonly closed?: readonly Comparison[];
}

/** One account's refusal does not stop the others. */
@SentBy('admin')
export class ImportAccounts extends PassledgerCommand<
  ImportOptions & {
    accounts: readonly ImportedAccount[];
    closedNames: readonly string[];
    issueInitialPasswords: boolean;
  },
  ImportOutcomes
> {}

/** These errors are temporary and not a row's fault, so they fail the whole request. */
const TRANSIENT: readonly RefusalCode[] = ['overloaded', 'store-unavailable'];

@CommandHandler(ImportAccounts)
export class ImportAccountsHandler implements ICommandHandler<ImportAccounts> {
  constructor(
    private readonly bus: Bus,
    private readonly updater: ImportUpdater,
  ) {}

  async execute({ context, input }: ImportAccounts): Promise<ImportOutcomes> {
    const { accounts, closedNames, issueInitialPasswords, ...options } = input;
    const results = await Promise.all(
      accounts.map((account) =>
        this.bus.send(new ImportAccount(context, { account, options })).catch(outcomeOf),
      ),
    );
    const closed = await Promise.all(
      closedNames.map((name) =>
        this.updater
          .close(context, name, options)
          .catch((error: unknown) => ({ detail: outcomeOf(error).detail, leftOpen: true })),
      ),
    );
    const mayIssue = issueInitialPasswords && !options.dryRun;
    const items: ImportOutcome[] = [];
    for (const [index, { awaitsLink, ...outcome }] of results.entries()) {
      const account = accounts[index];
      // Passwords are issued one at a time, to leave room in the hashing queue for sign-ins.
      if (mayIssue && awaitsLink && account && !account.passwordHash) {
        await this.issue(context, account.accountName);
      }
      items.push(outcome);
    }
    return closed.length > 0 ? { items, closed } : { items };
  }

  private async issue(context: Context, accountName: string): Promise<void> {
    const command = new IssueInitialPassword(context, { accountName, byImport: true });
    await this.bus.send(command).catch(ignoring(Refused));
  }
}

function outcomeOf(error: unknown): ImportOutcome & Pick<Imported, 'awaitsLink'> {
  const refusal = refusalOf(error);
  if (!refusal || TRANSIENT.includes(refusal.code)) throw error;
  return { outcome: 'refused', detail: refusal.detail, field: refusal.field };
}

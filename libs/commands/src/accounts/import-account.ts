import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, awaitsLink, importAccount, type Listing } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { draftPassword, draftSuspensionNote, type ForeignPassword } from './import-drafts';
import { ImportUpdater, type Comparison, type UpdateOptions } from './import-updater';
import { draftRegistration, type NewAccount } from './register-account';

export interface ImportedAccount extends NewAccount, ForeignPassword {
  readonly entryUuid?: string;
  readonly suspended?: boolean;
}

/** The fields that an update can remove. */
export const COVERABLE_FIELDS = [
  ...['givenName', 'familyName', 'recoveryEmail', 'supervisor', 'publicFacts'],
  ...['startsAt', 'endsAt', 'suspended'],
] as const;

export interface ImportOptions extends UpdateOptions {
  /** The fields that the file has room for: a row that lacks one of them says that there is none. */
  readonly covers: readonly (typeof COVERABLE_FIELDS)[number][];
}

export interface Imported extends Comparison {
  readonly outcome: 'imported' | 'exists';
  readonly awaitsLink?: boolean;
}

@SentBy('admin')
export class ImportAccount extends PassledgerCommand<
  { account: ImportedAccount; options: ImportOptions },
  Imported
> {}

@CommandHandler(ImportAccount)
export class ImportAccountHandler implements ICommandHandler<ImportAccount> {
  constructor(
    private readonly ledger: Ledger,
    private readonly updater: ImportUpdater,
  ) {}

  async execute({ context, input: { account: row, options } }: ImportAccount): Promise<Imported> {
    const loaded = await this.ledger.load(accounts, row.accountName);
    if (loaded.state.status !== 'unregistered') {
      const listing = listingOf(row, options);
      return {
        outcome: 'exists',
        ...(await this.updater.compare(context, loaded, listing, options)),
      };
    }

    const { registration, drafts } = draftRegistration(row);
    const { password = null, drafts: hashes } = draftPassword(row);
    const note = row.suspended ? draftSuspensionNote() : undefined;
    const { entryUuid } = row;
    const command = {
      registration: entryUuid ? { ...registration, entryUuid } : registration,
      password,
      suspensionNoteId: note?.id ?? null,
    };
    const policy = await this.ledger.policies.inForce();
    return this.ledger.run(accounts, row.accountName, context, {
      from: loaded,
      drafts: [...drafts, ...hashes, note],
      decide: (account, now) => {
        const decision = importAccount(account, command, policy, now);
        return options.dryRun ? { ...decision, events: [] } : decision;
      },
      reply: ({ state, now }) => ({
        outcome: 'imported',
        awaitsLink: state.status === 'open' && awaitsLink(state, [], now),
      }),
    });
  }
}

function listingOf(row: ImportedAccount, { covers }: ImportOptions): Listing & ForeignPassword {
  const none = covers
    .filter((field) => row[field] === undefined)
    .map((field) => [field, field === 'suspended' ? false : null] as const);
  return { ...row, ...Object.fromEntries(none) };
}

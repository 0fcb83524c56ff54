import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, awaitsLink, importAccount, record, type Listing } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { ImportUpdater, type Comparison, type UpdateOptions } from './import-updater';
import { preparePassword, suspensionNote, type ForeignPassword } from './prepare-password';
import { prepareRegistration, type NewAccount } from './register-account';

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
  /** The fields that the file can hold. If a row leaves one out, the account has no such value. */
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
    const { registration, pendingSecrets } = prepareRegistration(row);
    const { password = null, pendingSecrets: hashes } = preparePassword(row);
    const note = row.suspended ? suspensionNote() : undefined;
    const { entryUuid } = row;
    const command = {
      registration: entryUuid ? { ...registration, entryUuid } : registration,
      password,
      suspensionNoteId: note?.id ?? null,
    };
    const policy = await this.ledger.policies.inForce();
    const { loaded, exists } = await this.ledger.run(accounts, row.accountName, context, {
      pendingSecrets: [...pendingSecrets, ...hashes, note],
      decide: (account, now) => {
        if (account.status !== 'unregistered') return record();
        const decision = importAccount(account, command, policy, now);
        return options.dryRun ? { ...decision, events: [] } : decision;
      },
      reply: (after, events) => ({
        loaded: after,
        exists: events.length === 0 && after.state.status !== 'unregistered',
      }),
    });
    if (exists) {
      const listing = listingOf(row, options);
      return {
        ...(await this.updater.compare(context, loaded, listing, options)),
        outcome: 'exists',
      };
    }
    const { state, now } = loaded;
    return {
      outcome: 'imported',
      awaitsLink: state.status === 'open' && awaitsLink(state, [], now),
    };
  }
}

function listingOf(row: ImportedAccount, { covers }: ImportOptions): Listing & ForeignPassword {
  const none = covers
    .filter((field) => row[field] === undefined)
    .map((field) => [field, field === 'suspended' ? false : null] as const);
  return { ...row, ...Object.fromEntries(none) };
}

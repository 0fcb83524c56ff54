import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { adoptHash } from '@passledger/crypto';
import { accounts, importAccount, type Instant } from '@passledger/domain';
import { draft, Ledger, Refused, type Draft } from '@passledger/ledger';
import { draftRegistration, type NewAccount } from './register-account';

export interface ImportedAccount extends NewAccount {
  readonly passwordHash?: string;
  readonly passwordChangedAt?: Instant;
  /** Newest first. */
  readonly previousPasswordHashes?: readonly string[];
  readonly suspended?: boolean;
  readonly changeRequired?: boolean;
}

@SentBy('admin')
export class ImportAccount extends PassledgerCommand<ImportedAccount & { dryRun: boolean }> {}

@CommandHandler(ImportAccount)
export class ImportAccountHandler implements ICommandHandler<ImportAccount> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: ImportAccount): Promise<undefined> {
    const { registration, drafts } = draftRegistration(input);
    const hash =
      input.passwordHash === undefined ? undefined : adopted('passwordHash', input.passwordHash);
    const earlier = (input.previousPasswordHashes ?? []).map((each) =>
      adopted('previousPasswordHashes', each),
    );
    const note = input.suspended
      ? draft('note', () => ({ text: 'Locked in the imported directory.' }))
      : undefined;
    const command = {
      registration,
      suspensionNoteId: note?.id ?? null,
      password: hash
        ? {
            hashId: hash.id,
            earlierHashIds: earlier.map(({ id }) => id),
            setAt: input.passwordChangedAt ?? null,
            changeRequired: input.changeRequired ?? false,
          }
        : null,
    };
    const policy = await this.ledger.policies.inForce();
    return this.ledger.run(accounts, input.accountName, context, {
      drafts: [...drafts, hash, ...earlier, note],
      decide: (account, now) => {
        const decision = importAccount(account, command, policy, now);
        return input.dryRun ? { ...decision, events: [] } : decision;
      },
    });
  }
}

function adopted(field: string, foreign: string): Draft {
  const outcome = adoptHash(foreign);
  if ('hash' in outcome) return draft('hash', () => outcome);
  throw new Refused({ code: 'invalid-request', detail: `${field}: ${outcome.problem}`, field });
}

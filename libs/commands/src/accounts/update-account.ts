import { isDeepStrictEqual } from 'node:util';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { accounts, notOpen, updateAccount, type Person } from '@passledger/domain';
import { draft, Ledger, MissingSecretError, Refused, rereading } from '@passledger/ledger';
import { PassledgerCommand } from '../passledger-command';

/** A field that is left out stays as it is, and null removes it. */
export type AccountChanges = { readonly [K in keyof Person]?: Person[K] | null } & {
  readonly email?: string;
  readonly recoveryEmail?: string | null;
  readonly supervisor?: string | null;
};

export class UpdateAccount extends PassledgerCommand<AccountChanges & { accountName: string }> {}

@CommandHandler(UpdateAccount)
export class UpdateAccountHandler implements ICommandHandler<UpdateAccount> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: UpdateAccount): Promise<undefined> {
    const { accountName, supervisor, email, recoveryEmail, ...personal } = input;
    const { secrets } = this.ledger;

    return rereading(async () => {
      const { state: read, stream } = await this.ledger.load(accounts, accountName);
      if (read.status !== 'open') throw new Refused(notOpen(read).refusal);
      const newPerson = merged(await secrets.read('person', stream, read.personId), personal);
      const newContact = merged(await secrets.read('contact', stream, read.contactId), {
        email,
        recoveryEmail,
      });
      const person = newPerson && draft('person', () => newPerson);
      const contact = newContact && draft('contact', () => newContact);

      return this.ledger.run(accounts, accountName, context, {
        drafts: [person, contact],
        decide: (account) => {
          if (
            account.status === 'open' &&
            (account.personId !== read.personId || account.contactId !== read.contactId)
          ) {
            throw new MissingSecretError('Another update replaced the details that were merged.');
          }
          const { actor } = context;
          return updateAccount(account, {
            actor,
            supervisor,
            personId: person?.id,
            contactId: contact?.id,
          });
        },
      });
    });
  }
}

/** Undefined when nothing changes. */
function merged<T extends object>(before: T, changes: object): T | undefined {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const fields = Object.entries({ ...before, ...Object.fromEntries(given) });
  const result = Object.fromEntries(fields.filter(([, value]) => value !== null)) as T;
  return isDeepStrictEqual(result, before) ? undefined : result;
}

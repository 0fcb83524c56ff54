import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  accounts,
  registerAccount,
  type Contact,
  type Dates,
  type Person,
  type Registration,
} from '@passledger/domain';
import { pendingSecret, Ledger, type PendingSecret } from '@passledger/ledger';

export interface NewAccount extends Person, Contact, Partial<Dates> {
  readonly accountName: string;
  readonly supervisor?: string;
}

@SentBy('provisioner')
export class RegisterAccount extends PassledgerCommand<NewAccount, { accountName: string }> {}

/** Splits an account's details between the vault and the log. */
export function prepareRegistration(input: NewAccount): {
  registration: Registration;
  pendingSecrets: PendingSecret[];
} {
  const { accountName, givenName, familyName, publicFacts, locale, posix } = input;
  const { email, recoveryEmail, startsAt, endsAt } = input;
  const person = pendingSecret('person', () => ({
    givenName,
    familyName,
    publicFacts,
    locale,
    posix,
  }));
  const contact = pendingSecret('contact', () => ({ email, recoveryEmail }));
  const supervisor = input.supervisor ?? null;
  return {
    registration: {
      accountName,
      personId: person.id,
      contactId: contact.id,
      supervisor,
      dates: { startsAt, endsAt },
    },
    pendingSecrets: [person, contact],
  };
}

@CommandHandler(RegisterAccount)
export class RegisterAccountHandler implements ICommandHandler<RegisterAccount> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: RegisterAccount): Promise<{ accountName: string }> {
    const { registration, pendingSecrets } = prepareRegistration(input);
    return this.ledger.run(accounts, input.accountName, context, {
      pendingSecrets,
      decide: (account) => registerAccount(account, registration),
      reply: () => ({ accountName: input.accountName }),
    });
  }
}

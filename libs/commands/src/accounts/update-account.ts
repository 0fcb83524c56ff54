import { isDeepStrictEqual } from 'node:util';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  accounts,
  movedBy,
  notOpen,
  record,
  updateAccount,
  type Dates,
  type Person,
} from '@passledger/domain';
import { draft, Ledger, Refused, rereading, Turns } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';

/** A field that is left out stays as it is, and null removes it. */
export type AccountChanges = {
  readonly [K in keyof Person]?: Person[K] | null;
} & Partial<Dates> & {
    readonly email?: string;
    readonly recoveryEmail?: string | null;
    readonly supervisor?: string | null;
  };

@SentBy('provisioner')
export class UpdateAccount extends PassledgerCommand<AccountChanges & { accountName: string }> {}

const MAX_MERGES = 25;

@CommandHandler(UpdateAccount)
export class UpdateAccountHandler implements ICommandHandler<UpdateAccount> {
  /** Each update builds on the one before. Only another instance can then overtake it. */
  private readonly turns = new Turns();

  constructor(private readonly ledger: Ledger) {}

  execute(command: UpdateAccount): Promise<undefined> {
    const { accountName } = command.input;
    return this.turns.take(accountName, async () => {
      for (let merges = 0; merges < MAX_MERGES; merges++) {
        if (await rereading(() => this.merge(command))) return undefined;
      }
      throw new StoreUnavailableError(`The account ${accountName} is too busy.`);
    });
  }

  /** False, with nothing changed, if the details were replaced after they were read. */
  private async merge({ context, input }: UpdateAccount): Promise<boolean> {
    const { accountName, supervisor, email, recoveryEmail, startsAt, endsAt, ...personal } = input;
    const { secrets } = this.ledger;
    const { state: read, stream } = await this.ledger.load(accounts, accountName);
    if (read.status !== 'open') throw new Refused(notOpen(read).refusal);
    const newPerson = merged(await secrets.read('person', stream, read.personId), personal);
    const formerContact = await secrets.read('contact', stream, read.contactId);
    const newContact = merged(formerContact, {
      email,
      recoveryEmail,
    });
    const person = newPerson && draft('person', () => newPerson);
    const contact = newContact && draft('contact', () => newContact);
    const update = {
      actor: context.actor,
      supervisor,
      personId: person?.id,
      contact: contact && { contactId: contact.id, moved: movedBy(formerContact, newContact) },
      dates: { startsAt, endsAt },
    };

    let current = true;
    await this.ledger.run(accounts, accountName, context, {
      drafts: [person, contact],
      decide: (account) => {
        current =
          account.status === 'open' &&
          account.personId === read.personId &&
          account.contactId === read.contactId;
        return current ? updateAccount(account, update) : record();
      },
    });
    return current;
  }
}

/** Undefined when nothing changes. */
export function merged<T extends object>(before: T, changes: object): T | undefined {
  // As the vault would hold them, so that they compare with what it does hold.
  const given = Object.entries(JSON.parse(JSON.stringify(changes)) as object);
  const fields = Object.entries({ ...before, ...Object.fromEntries(given) });
  const result = Object.fromEntries(fields.filter(([, value]) => value !== null)) as T;
  return isDeepStrictEqual(result, before) ? undefined : result;
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  collectGroupPassword,
  expiryOf,
  groups,
  outsideDates,
  SUSPENDED,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import type { Expiry } from '../credentials/expiry-reply';
import { SecretChecker } from '../credentials/secret-checker';
import { requireNoSteps, type Session } from '../portal/sessions';

export interface GroupCopy extends Expiry {
  readonly group: string;
  readonly password: string;
}

@SentBy('owner')
export class CollectGroupPassword extends PassledgerCommand<
  { session: Session; name: string; currentPassword: string },
  GroupCopy
> {}

@CommandHandler(CollectGroupPassword)
export class CollectGroupPasswordHandler implements ICommandHandler<CollectGroupPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly guard: SecretChecker,
  ) {}

  async execute({
    context,
    input: { session, name, currentPassword },
  }: CollectGroupPassword): Promise<GroupCopy> {
    requireNoSteps(session);
    const { accountName } = session;
    // We read the group first, so a suspended member never gets the password that replaced theirs.
    const { state: group, stream } = await this.ledger.load(groups, name);
    const { loaded } = await this.guard.password(context, accountName, currentPassword);
    if (loaded.state.suspended || outsideDates(loaded.state, loaded.now)) {
      throw new Refused(SUSPENDED.refusal);
    }

    const terms = group.status === 'open' ? group.password : null;
    const copy = terms && (await this.ledger.secrets.find('group-copy', stream, terms.copyId));
    const copyId = copy ? terms.copyId : undefined;
    const history = await this.ledger.policies.history();
    const expiresAt = terms && expiryOf(terms, history);
    const reply = await this.ledger.run(groups, name, context, {
      decide: (current, now) =>
        collectGroupPassword(current, { accountName, copyId }, history, now),
      reply: () => ({ group: name, expiresAt }),
    });
    if (!copy) throw new Error('A collection was decided without a copy.');
    return { ...reply, password: copy.password };
  }
}

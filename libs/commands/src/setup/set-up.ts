import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Bus, BusCaller, PassledgerCommand, SentBy } from '@passledger/bus';
import {
  accounts,
  isIssued,
  LINK_GONE,
  type Actor,
  type Policy,
  type PresetName,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { AssignStaffRoles } from '../accounts/assign-staff-roles';
import { RegisterAccount, type NewAccount } from '../accounts/register-account';
import { IssueInitialPassword } from '../passwords/issue-initial-password';
import { AmendPolicy } from '../policy/amend-policy';
import { SetUpLinks } from './set-up-links';

export interface Installing extends Pick<
  Policy,
  'organisationName' | 'helpContact' | 'staffSecondFactor'
> {
  readonly preset: PresetName;
  readonly administrator: NewAccount;
}

/** The link acts as an administrator, as whoever can read it can also read the first API key. */
const HOLDER: Actor = { kind: 'operator', name: 'set-up', roles: ['admin'] };

/** Names the organisation and its first administrator. `claim` is the token of their claim link. */
@SentBy('anyone')
export class SetUp extends PassledgerCommand<Installing & { token: string }, { claim: string }> {}

@CommandHandler(SetUp)
export class SetUpHandler implements ICommandHandler<SetUp> {
  constructor(
    private readonly ledger: Ledger,
    private readonly links: SetUpLinks,
    private readonly bus: Bus,
  ) {}

  async execute({
    context,
    input: { token, preset, administrator, ...changes },
  }: SetUp): Promise<{ claim: string }> {
    const { accountName } = administrator;
    const holder = new BusCaller(this.bus, { ...context, actor: HOLDER });
    const amendment = { preset, changes, reachesExisting: false };

    // Check everything first, so that a refused form does not use up the link. An existing account
    // is refused because it may belong to someone else.
    await this.links.require(token);
    await holder.send(AmendPolicy, { ...amendment, dryRun: true });
    if ((await this.ledger.load(accounts, accountName)).revision >= 0) {
      throw new Refused({
        code: 'already-exists',
        detail: 'This account name is taken.',
        field: 'accountName',
      });
    }
    await this.links.spend(token);

    await holder.send(AmendPolicy, amendment);
    await holder.send(RegisterAccount, administrator);
    await holder.send(AssignStaffRoles, { accountName, roles: ['admin'] });
    await holder.send(IssueInitialPassword, { accountName });
    return { claim: await this.claimTokenOf(accountName) };
  }

  /** The token is returned directly, because mail may not work yet and the owner is at the form. */
  private async claimTokenOf(accountName: string): Promise<string> {
    const { state, stream } = await this.ledger.load(accounts, accountName);
    const copyId = state.status === 'open' && isIssued(state.password) && state.password.copyId;
    if (!copyId) throw new Refused(LINK_GONE.refusal);
    return (await this.ledger.secrets.read('issued-copy', stream, copyId)).token;
  }
}

/** Checks that a link still works, without using it up. */
@SentBy('anyone')
export class OpenSetUpLink extends PassledgerCommand<{ token: string }> {}

@CommandHandler(OpenSetUpLink)
export class OpenSetUpLinkHandler implements ICommandHandler<OpenSetUpLink> {
  constructor(private readonly links: SetUpLinks) {}

  async execute({ input }: OpenSetUpLink): Promise<undefined> {
    await this.links.require(input.token);
    return undefined;
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accounts,
  openPortal,
  pendingSteps,
  WRONG_CREDENTIALS,
  type OpenAccount,
  type Step,
} from '@passledger/domain';
import { incidental, Ledger, type Loaded } from '@passledger/ledger';
import { asOwner } from '../checks/as-owner';
import { Guard, refusingAs } from '../checks/guard';
import { Upkeep } from '../checks/upkeep';
import { PassledgerCommand } from '../passledger-command';
import { Sessions } from './sessions';

export interface SignedIn {
  readonly token: string;
  readonly pending: readonly Step[];
}

export class SignIn extends PassledgerCommand<
  { accountName: string; password: string },
  SignedIn
> {}

@CommandHandler(SignIn)
export class SignInHandler implements ICommandHandler<SignIn> {
  constructor(
    private readonly ledger: Ledger,
    private readonly guard: Guard,
    private readonly upkeep: Upkeep,
    private readonly sessions: Sessions,
  ) {}

  async execute({ context, input: { accountName, password } }: SignIn): Promise<SignedIn> {
    const test = this.guard.password(context, accountName, password);
    const proven = await refusingAs(WRONG_CREDENTIALS.refusal, test);
    const owner = asOwner(context, accountName);
    const history = await this.ledger.policies.history();
    const from = await this.upkeep.review(owner, proven, password, history);
    const opened = await this.ledger.run(accounts, accountName, incidental(owner), {
      from,
      decide: (account, now) => openPortal(account, proven.secretId, now),
      reply: (loaded) => loaded as Loaded<OpenAccount>,
    });

    const pending = pendingSteps(opened.state, history, opened.now);
    const token = await this.sessions.open({
      accountName,
      epoch: opened.state.sessionEpoch,
      restricted: pending.length > 0,
      systemsRefusing: await this.upkeep.systemsRefusing(opened, password),
    });
    return { token, pending };
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  accounts,
  openPortal,
  pendingSteps,
  WRONG_CREDENTIALS,
  type OpenAccount,
  type Step,
} from '@passledger/domain';
import { asOwner, incidental, Ledger, Refused, type Loaded } from '@passledger/ledger';
import { Guard } from '../credentials/guard';
import { Upkeep } from '../credentials/upkeep';
import { Sessions } from './sessions';

export interface SignedIn {
  readonly token: string;
  readonly pending: readonly Step[];
}

@SentBy('anyone')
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

  /** One answer for every refusal, so that it tells a stranger nothing. */
  execute(command: SignIn): Promise<SignedIn> {
    return this.signIn(command).catch((error: unknown) => {
      throw error instanceof Refused ? new Refused(WRONG_CREDENTIALS.refusal) : error;
    });
  }

  private async signIn({ context, input: { accountName, password } }: SignIn): Promise<SignedIn> {
    const proven = await this.guard.password(context, accountName, password);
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

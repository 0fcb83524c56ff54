import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccessRecorded, PassledgerCommand, SentBy } from '@passledger/bus';
import { openPortal, WRONG_CREDENTIALS } from '@passledger/domain';
import { asOwner, Refused, type Context } from '@passledger/ledger';
import { AccountNameResolver } from '@passledger/projections';
import { PasswordReview } from '../credentials/password-review';
import { SecondFactors } from '../credentials/second-factors';
import { SecretChecker } from '../credentials/secret-checker';
import { SessionOpener, hidingRefusal, type SignedIn } from './session-opener';
import type { StoredSession } from './session-store';
import { Sessions } from './sessions';

interface Input extends Pick<StoredSession, 'byCookie' | 'agent'> {
  /** As typed: a name, or a mail address. */
  readonly accountName: string;
  readonly password: string;
  readonly code?: string;
}

@SentBy('anyone')
@AccessRecorded('sign-in')
export class SignIn extends PassledgerCommand<Input, SignedIn> {}

@CommandHandler(SignIn)
export class SignInHandler implements ICommandHandler<SignIn> {
  constructor(
    private readonly names: AccountNameResolver,
    private readonly checker: SecretChecker,
    private readonly factors: SecondFactors,
    private readonly passwordReview: PasswordReview,
    private readonly opener: SessionOpener,
    private readonly sessions: Sessions,
  ) {}

  execute({ context, input }: SignIn): Promise<SignedIn> {
    return hidingRefusal(context, this.signIn(context, input));
  }

  private async signIn(
    context: Context,
    { password, code, byCookie, agent, ...typed }: Input,
  ): Promise<SignedIn> {
    const accountName = await this.names.resolve(typed.accountName);
    const proven = await this.checker.password(context, accountName, password);
    const reviewed = await this.passwordReview.review(
      asOwner(context, accountName),
      proven,
      password,
    );
    const { state: account, now } = reviewed;
    if (account.status !== 'open') throw new Refused(WRONG_CREDENTIALS.refusal);

    const from = { ...reviewed, state: account };
    const passwordId = proven.secretId;
    const facts = {
      byCookie,
      agent: agent?.slice(0, 200),
      systemsRefusing: await this.passwordReview.systemsRefusing(from, password),
    };
    const { refusal } = openPortal(account, { passwordId, factorProven: false }, now);
    const needsFactor = refusal?.code === 'second-factor-required';
    if (refusal && !needsFactor) await this.checker.feignWrong(context, from, password);
    if (needsFactor && code !== undefined) await this.factors.prove(context, from, { code });
    else if (needsFactor && byCookie) {
      context.noted.result = refusal.code;
      const waiting = {
        accountName,
        epoch: account.sessionEpoch,
        restricted: true,
        awaitsFactorFor: passwordId,
      };
      return {
        token: await this.sessions.open({ ...facts, ...waiting }),
        pending: [],
        awaitsFactor: true,
      };
    }
    return this.opener.open(context, from, proven.history, {
      ...facts,
      passwordId,
      factorProven: needsFactor && code !== undefined,
    });
  }
}

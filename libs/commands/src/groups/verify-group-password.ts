import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccessRecorded, PassledgerCommand, SentBy } from '@passledger/bus';
import { expiryOf, passed, type Verdict, VERIFICATION_RESULTS } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { owedReplacement, Projector } from '@passledger/projections';
import { verdictOfWrongSecret } from '../credentials/password-verifier';
import { SecretChecker } from '../credentials/secret-checker';

@SentBy('verifier')
@AccessRecorded('verification')
export class VerifyGroupPassword extends PassledgerCommand<
  { name: string; password: string },
  Verdict
> {
  static readonly outcomes = VERIFICATION_RESULTS;
}

@CommandHandler(VerifyGroupPassword)
export class VerifyGroupPasswordHandler implements ICommandHandler<VerifyGroupPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly guard: SecretChecker,
  ) {}

  execute(command: VerifyGroupPassword): Promise<Verdict> {
    return this.verify(command).catch(verdictOfWrongSecret);
  }

  private async verify({
    context,
    input: { name, password },
  }: VerifyGroupPassword): Promise<Verdict> {
    // The read catches up with the log, so a suspension counts before the password is replaced.
    const owed = await this.projector.read((tables) =>
      owedReplacement(tables, name, this.ledger.clock.now()),
    );
    const { loaded } = await this.guard.groupPassword(context, name, password);
    const terms = loaded.state.password;
    const expiresAt = terms && expiryOf(terms, await this.ledger.policies.history());
    if (passed(expiresAt, loaded.now)) return { result: 'expired' };
    return { result: owed ? 'change-required' : 'ok' };
  }
}

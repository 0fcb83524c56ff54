import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { systems, verdictOf, type Verdict } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { fallsShort } from '@passledger/projections';
import { Guard, isWrongSecret } from '../credentials/guard';
import { Upkeep } from '../credentials/upkeep';

@SentBy('verifier')
export class VerifyPassword extends PassledgerCommand<
  { accountName: string; password: string; system?: string },
  Verdict
> {}

@CommandHandler(VerifyPassword)
export class VerifyPasswordHandler implements ICommandHandler<VerifyPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly guard: Guard,
    private readonly upkeep: Upkeep,
  ) {}

  execute(command: VerifyPassword): Promise<Verdict> {
    return this.verify(command).catch(verdictOfWrongSecret);
  }

  private async verify({ context, input }: VerifyPassword): Promise<Verdict> {
    const proven = await this.guard.password(context, input.accountName, input.password);
    const history = await this.ledger.policies.history();
    const { state: account, now } = await this.upkeep.review(
      context,
      proven,
      input.password,
      history,
    );
    if (account.status !== 'open') return { result: 'invalid' };
    if (input.system === undefined) return verdictOf(account, undefined, history, now);

    const { state: system } = await this.ledger.load(systems, input.system);
    const registered = system.status === 'registered';
    const short =
      registered &&
      account.password.kind === 'chosen' &&
      fallsShort(input.password, account.password, system.requirements, now);
    return verdictOf(account, { name: input.system, registered, fallsShort: short }, history, now);
  }
}

/** To a system, a wrong password is an answer and not an error. */
export function verdictOfWrongSecret(error: unknown): Verdict {
  if (!isWrongSecret(error)) throw error;
  return { result: error.refusal.code === 'locked' ? 'locked' : 'invalid' };
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccessRecorded, PassledgerCommand, SentBy } from '@passledger/bus';
import {
  DAY,
  type Instant,
  type Policy,
  type Verdict,
  VERIFICATION_RESULTS,
} from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { PasswordVerifier } from '../credentials/password-verifier';
import { keyless } from './keyless';
import { splitCode } from './trailing-code';

export interface Binding extends Verdict {
  /** Given only once the first reminder of expiry is due. */
  readonly secondsToExpiry?: number;
}

/** A verification that needs no key, because a system's users bind on connections of their own. */
@SentBy('anyone')
@AccessRecorded('verification')
export class BindPerson extends PassledgerCommand<
  { accountName: string; password: string; system?: string },
  Binding
> {
  static readonly outcomes = VERIFICATION_RESULTS;
}

@CommandHandler(BindPerson)
export class BindPersonHandler implements ICommandHandler<BindPerson> {
  constructor(
    private readonly ledger: Ledger,
    private readonly verifier: PasswordVerifier,
  ) {}

  async execute({ context, input }: BindPerson): Promise<Binding> {
    const { accountName, system } = input;
    const secrets = await splitCode(this.ledger, input.password, system);
    const credentials = { accountName, system, ...secrets };
    const { verdict, password, policy } = await this.verifier.verify(keyless(context), credentials);
    // Clauses 23 and 28: an issued password opens only the portal. The answer cannot be "must
    // change", because sssd takes that as proof of the password and lets its holder in.
    if (password?.issued) {
      context.noted.result = verdict.result;
      return { result: 'invalid' };
    }
    if (verdict.result !== 'ok' || !password?.expiresAt || !policy) return verdict;
    return { ...verdict, secondsToExpiry: this.warningOf(password.expiresAt, policy) };
  }

  private warningOf(expiresAt: Instant, policy: Policy): number | undefined {
    const left = Date.parse(expiresAt) - Date.parse(this.ledger.clock.now());
    const isDue = policy.reminderDays.some((days) => left <= days * DAY);
    return isDue ? Math.max(1, Math.ceil(left / 1000)) : undefined;
  }
}

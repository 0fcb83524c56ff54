import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccessRecorded, PassledgerCommand, SentBy } from '@passledger/bus';
import { VERIFICATION_RESULTS, type Verdict } from '@passledger/domain';
import { PasswordVerifier, type Credentials } from '../credentials/password-verifier';

/** `address` is the end user's as the backend saw it, for the access record alone. */
@SentBy('verifier')
@AccessRecorded('verification')
export class VerifyPassword extends PassledgerCommand<Credentials & { address?: string }, Verdict> {
  static readonly outcomes = VERIFICATION_RESULTS;
}

@CommandHandler(VerifyPassword)
export class VerifyPasswordHandler implements ICommandHandler<VerifyPassword> {
  constructor(private readonly verifier: PasswordVerifier) {}

  async execute({ context, input }: VerifyPassword): Promise<Verdict> {
    return (await this.verifier.verify(context, input)).verdict;
  }
}

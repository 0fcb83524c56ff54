import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, Recorded, SentBy } from '@passledger/bus';
import type { Verdict } from '@passledger/domain';
import { Verifier, type Credentials } from '../credentials/verifier';

/** `address` is the end user's as the backend saw it, for the access record alone. */
@SentBy('verifier')
@Recorded('verification')
export class VerifyPassword extends PassledgerCommand<
  Credentials & { address?: string },
  Verdict
> {}

@CommandHandler(VerifyPassword)
export class VerifyPasswordHandler implements ICommandHandler<VerifyPassword> {
  constructor(private readonly verifier: Verifier) {}

  async execute({ context, input }: VerifyPassword): Promise<Verdict> {
    return (await this.verifier.verify(context, input)).verdict;
  }
}

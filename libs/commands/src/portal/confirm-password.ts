import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import type { OpenAccount } from '@passledger/domain';
import { Refused, type Context } from '@passledger/ledger';
import { SecretChecker, type Proven } from '../credentials/secret-checker';
import type { Session } from './sessions';

export interface Confirmation {
  readonly session: Session;
  readonly currentPassword?: string;
}

/** Asks for the password again before a sensitive act, so that an unattended session is not enough. */
@SentBy('owner')
export class ConfirmPassword extends PassledgerCommand<Confirmation> {}

@CommandHandler(ConfirmPassword)
export class ConfirmPasswordHandler implements ICommandHandler<ConfirmPassword> {
  constructor(private readonly checker: SecretChecker) {}

  async execute({ context, input }: ConfirmPassword): Promise<undefined> {
    await confirmPassword(this.checker, context, input);
    return undefined;
  }
}

/** Throws `Refused` unless the session's owner has typed their password again. */
export async function confirmPassword(
  checker: SecretChecker,
  context: Context,
  { session, currentPassword }: Confirmation,
): Promise<Proven<OpenAccount> & { currentPassword: string }> {
  if (currentPassword === undefined) {
    const field = 'currentPassword';
    throw new Refused({ code: 'invalid-request', detail: `${field} is needed here.`, field });
  }
  const proven = await checker.password(context, session.accountName, currentPassword);
  return { ...proven, currentPassword };
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccessRecorded, PassledgerCommand, SentBy } from '@passledger/bus';
import { Ledger } from '@passledger/ledger';
import type { Expiry } from '../credentials/expiry-reply';
import { PasswordChanger, type Change } from '../credentials/password-changer';
import { keyless } from './keyless';
import { splitCode } from './trailing-code';

/** `ChangePassword` without a key: the present password is the proof, so it is always tested first. */
@SentBy('anyone')
@AccessRecorded('verification')
export class ModifyPassword extends PassledgerCommand<Change & { system?: string }, Expiry> {}

@CommandHandler(ModifyPassword)
export class ModifyPasswordHandler implements ICommandHandler<ModifyPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly passwordChanger: PasswordChanger,
  ) {}

  async execute({ context, input: { system, ...change } }: ModifyPassword): Promise<Expiry> {
    // A client sends again what was typed for the bind, code included. That code is spent, and a
    // change needs none, so it is dropped.
    const { password, typedWithCode } = await splitCode(
      this.ledger,
      change.currentPassword,
      system,
    );
    return this.passwordChanger.change(
      keyless(context),
      { ...change, currentPassword: password },
      typedWithCode,
    );
  }
}

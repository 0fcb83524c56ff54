import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { newToken } from '@passledger/crypto';
import { accounts, after, MINUTE, passed, proposeRecoveryAddress } from '@passledger/domain';
import { Ledger, pendingSecret } from '@passledger/ledger';
import { SecretChecker } from '../credentials/secret-checker';
import { confirmPassword, type Confirmation } from './confirm-password';
import { requireNoSteps, type Session } from './sessions';

/** A password that was chosen a moment ago, as at onboarding, need not be typed again. */
export function hasJustChosen({ account: { password }, now }: Session): boolean {
  return (
    password.kind === 'chosen' &&
    password.setAt !== null &&
    !passed(after(password.setAt, 10 * MINUTE), now)
  );
}

@SentBy('owner')
export class ProposeRecoveryAddress extends PassledgerCommand<Confirmation & { address: string }> {}

@CommandHandler(ProposeRecoveryAddress)
export class ProposeRecoveryAddressHandler implements ICommandHandler<ProposeRecoveryAddress> {
  constructor(
    private readonly ledger: Ledger,
    private readonly checker: SecretChecker,
  ) {}

  async execute({ context, input }: ProposeRecoveryAddress): Promise<undefined> {
    const { session, address } = input;
    requireNoSteps(session);
    if (!hasJustChosen(session)) await confirmPassword(this.checker, context, input);
    const token = newToken();
    const link = pendingSecret(
      'address-link',
      () => ({ token, address }),
      this.ledger.secrets.idFor('address-link', token),
    );
    return this.ledger.run(accounts, session.accountName, context, {
      pendingSecrets: [link],
      decide: (account, now) =>
        proposeRecoveryAddress(account, { sessionEpoch: session.epoch, linkId: link.id }, now),
    });
  }
}

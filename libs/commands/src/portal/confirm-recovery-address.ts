import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, confirmRecoveryAddress, LINK_GONE, movedBy } from '@passledger/domain';
import { pendingSecret, Ledger, Refused } from '@passledger/ledger';
import { requireNoSteps, type Session } from './sessions';

/** It needs both the link and the owner's session, so a link sent to a mistyped address is useless. */
@SentBy('owner')
export class ConfirmRecoveryAddress extends PassledgerCommand<{
  session: Session;
  token: string;
}> {}

@CommandHandler(ConfirmRecoveryAddress)
export class ConfirmRecoveryAddressHandler implements ICommandHandler<ConfirmRecoveryAddress> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: ConfirmRecoveryAddress): Promise<undefined> {
    const { session, token } = input;
    requireNoSteps(session);
    const { secrets } = this.ledger;
    const link = await secrets.byToken('address-link', token);
    const former = link && (await secrets.find('contact', link.stream, session.account.contactId));
    if (!link || !former) throw new Refused(LINK_GONE.refusal);

    const addresses = { email: former.email, recoveryEmail: link.content.address };
    const contact = pendingSecret('contact', () => addresses);
    const change = {
      sessionEpoch: session.epoch,
      linkId: link.id,
      contactId: contact.id,
      moved: movedBy(former, addresses),
    };
    return this.ledger.run(accounts, session.accountName, context, {
      pendingSecrets: [contact],
      decide: (account, now) => confirmRecoveryAddress(account, change, now),
    });
  }
}

import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  after,
  DAY,
  deliveries,
  holds,
  isLink,
  notificationId,
  resendNotification,
  type Notification,
  type Refusal,
  type VaultId,
} from '@passledger/domain';
import { Ledger, loadOpenAccount, Refused, retryIfStale } from '@passledger/ledger';
import { causeOf, Composer } from '@passledger/mail';
import { countResentNotifications, findNotification, Projector } from '@passledger/projections';

const MAX_NOTIFICATIONS_A_DAY = 10;

const LINK_DEAD: Refusal = {
  code: 'link-gone',
  detail: 'The link is used, replaced or expired, or the address has changed. Order a new one.',
};
const OUT_OF_DATE: Refusal = { code: 'closed', detail: 'What this mail says is no longer true.' };

/** `id` comes from the list of mail. The caller can choose neither the text nor the address. */
@SentBy('helpdesk', 'provisioner', 'security')
export class ResendMail extends PassledgerCommand<{ id: string }, { id: string }> {}

@CommandHandler(ResendMail)
export class ResendMailHandler implements ICommandHandler<ResendMail> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly composer: Composer,
  ) {}

  async execute({ context, input }: ResendMail): Promise<{ id: string }> {
    const owed = await this.projector.read((tables) => findNotification(tables, input.id));
    if (!owed) throw new Refused({ code: 'not-found', detail: 'There is no such mail.' });
    const { causeId, kind, accountName } = owed;
    const notification = { causeId, kind, accountName };
    if (accountName === null && !holds(context.actor, 'security')) {
      throw new Refused({ code: 'forbidden', detail: 'Only security may send its mail again.' });
    }
    await this.requireAllowance(notification);

    const contactId = await this.contactOf(notification);
    const cause = await causeOf(owed, this.ledger);
    const composed = await retryIfStale(() =>
      this.composer.compose(notification, cause, { contactId }),
    );
    if (typeof composed === 'string') throw new Refused(isLink(kind) ? LINK_DEAD : OUT_OF_DATE);

    const id = notificationId(notification);
    return this.ledger.run(deliveries, id, context, {
      decide: (delivery) => resendNotification(delivery, notification, contactId),
      reply: () => ({ id }),
    });
  }

  private async requireAllowance({ accountName }: Notification): Promise<void> {
    const since = after(this.ledger.clock.now(), -DAY);
    const resent = await this.projector.read((tables) =>
      countResentNotifications(tables, accountName, since),
    );
    if (resent < MAX_NOTIFICATIONS_A_DAY) return;
    throw new Refused({
      code: 'rate-limited',
      detail: `At most ${MAX_NOTIFICATIONS_A_DAY} of one reader's mails can be sent again in a day.`,
      retryAfterSeconds: DAY / 1000,
    });
  }

  private async contactOf({ accountName }: Notification): Promise<VaultId | null> {
    if (accountName === null) return null;
    return (await loadOpenAccount(this.ledger, accountName)).state.contactId;
  }
}

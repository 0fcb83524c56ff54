import {
  accounts,
  streamOf,
  type Instant,
  type Notification,
  type Locale,
  type LogEvent,
} from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { addressesOf, hasMoved, type Resend } from './addresses-of';
import { formatTime } from './format-time';
import { topicOf } from './topic-of';
import type { Wording } from './wording';
import { english } from './wording-en';
import { chinese } from './wording-zh';

export interface MailSettings {
  readonly publicUrl: string;
  readonly securityMailbox: string;
  readonly timeZone: string;
}

export interface Composed {
  /** The order is the same at every attempt, because the log identifies a copy by its index. */
  readonly addresses: readonly string[];
  readonly sender: string;
  readonly subject: string;
  readonly text: string;
}

const WORDING: Record<Locale, Wording> = { en: english, 'zh-Hans': chinese };

/** Writes a notification when it is sent, from its cause and the vault. No mail is stored. */
export class Composer {
  constructor(
    private readonly ledger: Ledger,
    private readonly settings: MailSettings,
  ) {}

  async compose(
    notification: Notification,
    cause: LogEvent,
    resend: Resend | null,
  ): Promise<Composed | 'superseded' | 'no-recipient'> {
    const { ledger } = this;
    const { publicUrl, securityMailbox, timeZone } = this.settings;
    const { accountName } = notification;
    const recipient = accountName === null ? undefined : await ledger.load(accounts, accountName);
    const account = recipient?.state;
    if (account && account.status !== 'open') return 'no-recipient';
    const person =
      account &&
      (await ledger.secrets.read(
        'person',
        streamOf(accounts, account.accountName),
        account.personId,
      ));
    const locale = person?.locale ?? 'en';

    const time = (at: Instant): string => formatTime(at, locale, timeZone);
    const now = recipient?.now ?? ledger.clock.now();
    const topic = await topicOf(notification, cause, { ledger, account, now, time, publicUrl });
    if (!topic || (await hasMoved(ledger, notification, cause))) return 'superseded';

    const { subject, paragraphs } = WORDING[locale](topic, {
      accountName: accountName ?? '',
      portal: `${publicUrl}/`,
      securityMailbox,
    });
    const { organisationName: sender, helpContact } = (await ledger.policies.inForce()).policy;
    const signature = helpContact ? `${sender}\n${helpContact}` : sender;
    const addresses = account
      ? await addressesOf(ledger, account, notification, cause, resend)
      : [securityMailbox];
    if (addresses.length === 0) return 'no-recipient';
    return { addresses, sender, subject, text: `${[...paragraphs, signature].join('\n\n')}\n` };
  }
}

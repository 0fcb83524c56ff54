import {
  accounts,
  streamOf,
  type Instant,
  type Letter,
  type Locale,
  type LogEvent,
  type OpenAccount,
} from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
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
  /** In an order that is the same at every attempt. */
  readonly addresses: readonly string[];
  readonly sender: string;
  readonly subject: string;
  readonly text: string;
}

const WORDING: Record<Locale, Wording> = { en: english, 'zh-Hans': chinese };

/** Writes a letter when it is sent, from its cause and the vault. No mail is stored. */
export class Composer {
  constructor(
    private readonly ledger: Ledger,
    private readonly settings: MailSettings,
  ) {}

  async compose(
    letter: Letter,
    cause: LogEvent,
  ): Promise<Composed | 'superseded' | 'no-recipient'> {
    const { publicUrl, securityMailbox, timeZone } = this.settings;
    const { accountName } = letter;
    const reader = accountName === null ? undefined : await this.ledger.load(accounts, accountName);
    if (reader && reader.state.status !== 'open') return 'no-recipient';
    const account = reader?.state.status === 'open' ? reader.state : undefined;
    const person =
      account &&
      (await this.ledger.secrets.read(
        'person',
        streamOf(accounts, account.accountName),
        account.personId,
      ));
    const locale = person?.locale ?? 'en';

    const time = (at: Instant): string => formatTime(at, locale, timeZone);
    const now = reader?.now ?? this.ledger.clock.now();
    const topic = await topicOf(letter, cause, {
      ledger: this.ledger,
      account,
      now,
      time,
      publicUrl,
    });
    if (!topic) return 'superseded';

    const { subject, paragraphs } = WORDING[locale](topic, {
      accountName: accountName ?? '',
      portal: `${publicUrl}/`,
      securityMailbox,
    });
    const { organisationName: sender, helpContact } = (await this.ledger.policies.inForce()).policy;
    const signature = helpContact ? `${sender}\n${helpContact}` : sender;
    const addresses = account ? await this.addressesOf(account, letter, cause) : [securityMailbox];
    if (addresses.length === 0) return 'no-recipient';
    return { addresses, sender, subject, text: `${[...paragraphs, signature].join('\n\n')}\n` };
  }

  /** A link goes to one address. A notice goes to all that the owner had at the time (clause 26). */
  private async addressesOf(
    account: OpenAccount,
    { kind }: Letter,
    cause: LogEvent,
  ): Promise<string[]> {
    const { secrets } = this.ledger;
    const stream = streamOf(accounts, account.accountName);
    if (cause.type === 'RecoveryAddressProposed') {
      return [(await secrets.read('address-link', stream, cause.data.linkId)).address];
    }
    const isLink = kind === 'claim-link' || kind === 'recovery-link';
    if (isLink || kind === 'compromise-supervisor' || !('contactId' in cause.data)) {
      const { email, recoveryEmail = email } = await secrets.read(
        'contact',
        stream,
        account.contactId,
      );
      // Someone who is locked out may not be able to open their main mailbox.
      if (kind === 'lock-notice') return [...new Set([email, recoveryEmail])];
      return [isLink ? recoveryEmail : email];
    }
    const ids = [
      cause.data.contactId,
      ...('formerContactId' in cause.data ? [cause.data.formerContactId] : []),
    ];
    const contacts = await Promise.all(ids.map((id) => secrets.find('contact', stream, id)));
    const all = contacts.flatMap((contact) => [contact?.email, contact?.recoveryEmail]);
    return [...new Set(all.filter((address) => address !== undefined))];
  }
}

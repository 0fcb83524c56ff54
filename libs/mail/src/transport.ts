import type { MailTransport } from '@passledger/domain';
import type { SendMailOptions } from 'nodemailer';

export interface Mail {
  /** The same at every attempt, and sorts by the time of its cause. */
  readonly id: string;
  readonly from: { readonly name: string; readonly address: string };
  readonly to: string;
  readonly subject: string;
  readonly text: string;
}

/** `refused`: never to this address. `deferred`: not this mail, for now. */
export type Delivery = 'sent' | 'refused' | 'deferred';

export interface Transport {
  readonly kind: MailTransport;
  /** Throws when no mail at all can be sent. The error never holds an address. */
  send(mail: Mail): Promise<Delivery>;
  close(): void;
}

export function messageOf({ id, from, to, subject, text }: Mail): SendMailOptions {
  return {
    from,
    // As an object, so that nothing in it is parsed as a second address.
    to: { name: '', address: to },
    subject,
    text,
    messageId: `<${id}@${from.address.slice(from.address.lastIndexOf('@') + 1)}>`,
    headers: { 'Auto-Submitted': 'auto-generated' },
    textEncoding: 'quoted-printable',
  };
}

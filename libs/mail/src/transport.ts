import { domainToASCII } from 'node:url';
import { sha256 } from '@passledger/crypto';
import type { MailAttempt, MailFailure, MailTransport } from '@passledger/domain';
import type { SendMailOptions } from 'nodemailer';

export interface Mail {
  /** It is the same at every attempt, and sorts by the time of the event that caused the mail. */
  readonly id: string;
  readonly from: { readonly name: string; readonly address: string };
  readonly to: string;
  readonly subject: string;
  readonly text: string;
}

export interface Receipt {
  readonly attempt: MailAttempt;
  /** The server's own words. They may quote an address, so they are never kept or logged. */
  readonly serverReply?: string;
}

export interface Transport {
  readonly kind: MailTransport;
  /** `signal` aborts the attempt, which then counts as a time-out. */
  send(mail: Mail, signal?: AbortSignal): Promise<Receipt>;
  close(): void;
}

export function messageOf({ id, from, to, subject, text }: Mail): SendMailOptions {
  const domain = domainToASCII(from.address.slice(from.address.lastIndexOf('@') + 1));
  return {
    from,
    // It is passed as an object, so that nothing in it is parsed as a second address.
    to: { name: '', address: to },
    subject,
    text,
    // The id is hashed, because the account name in it may not be valid in a Message-ID.
    messageId: `<${sha256(id).slice(0, 32)}@${domain || 'passledger.invalid'}>`,
    headers: { 'Auto-Submitted': 'auto-generated' },
    textEncoding: 'quoted-printable',
  };
}

/** An error's code, if it has the form of one, and so cannot hold an address. */
export function errorCodeOf(code: unknown): Pick<MailFailure, 'errorCode'> {
  return typeof code === 'string' && /^\w{1,60}$/.test(code) ? { errorCode: code } : {};
}

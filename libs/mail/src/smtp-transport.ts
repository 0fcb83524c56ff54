import { createTransport, type Transporter } from 'nodemailer';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import type { SMTPTransportOptions } from 'nodemailer/lib/smtp-transport';
import { receiptOf, type SmtpError } from './smtp-reply';
import { messageOf, type Mail, type Receipt, type Transport } from './transport';

/** Only the part before the `@` matters, since nodemailer converts the domain to ASCII. */
function needsSmtpUtf8(address: string): boolean {
  return /[^\p{ASCII}].*@/u.test(address);
}

export class SmtpTransport implements Transport {
  readonly kind = 'smtp';
  private readonly smtp: Transporter;
  /** The mails under way for which connecting, TLS and signing in have all worked. */
  private readonly offered = new Set<string | undefined>();

  constructor(private readonly options: SMTPTransportOptions) {
    this.smtp = createTransport(options);
    // nodemailer opens the message just before it sends the envelope.
    this.smtp.use('stream', ({ message, data }, next) => {
      message.processFunc((content) => {
        this.offered.add(data.messageId);
        return content;
      });
      next();
    });
  }

  async send(mail: Mail, signal?: AbortSignal): Promise<Receipt> {
    const message = messageOf(mail);
    try {
      const beyondAscii = [mail.from.address, mail.to].map(needsSmtpUtf8);
      if (beyondAscii.includes(true) && (await this.lacksSmtpUtf8(signal))) {
        const affects = beyondAscii[0] ? 'all-mail' : 'this-mail';
        const outcome = beyondAscii[0] ? 'deferred' : 'refused';
        return { attempt: { outcome, failure: { problem: 'smtputf8', affects } } };
      }
      const { response } = await this.smtp.sendMail({ ...message, signal });
      return { attempt: { outcome: 'sent', transport: this.kind }, serverReply: response };
    } catch (error) {
      return receiptOf(error as SmtpError, mail.to, this.offered.has(message.messageId));
    } finally {
      this.offered.delete(message.messageId);
    }
  }

  close(): void {
    this.smtp.close();
  }

  /** nodemailer would send the address regardless, which RFC 6531, section 3.2, forbids. */
  private lacksSmtpUtf8(signal?: AbortSignal): Promise<boolean> {
    // Our probe would not take the same route, so we send the mail and go by the server's reply.
    if ('proxy' in this.options || this.options.service) return Promise.resolve(false);
    signal?.throwIfAborted();
    const connection = new SMTPConnection(this.options);
    const finished = new AbortController();
    return new Promise<boolean>((resolve, reject) => {
      const breakOff = (): void => {
        reject(new DOMException('The attempt was broken off.', 'AbortError'));
      };
      signal?.addEventListener('abort', breakOff, { signal: finished.signal });
      connection.on('error', reject);
      connection.connect((error) => {
        if (error) reject(error);
        else resolve(!/^250[ -]SMTPUTF8\b/im.test(connection.lastServerResponse || ''));
      });
    }).finally(() => {
      finished.abort();
      connection.close();
    });
  }
}

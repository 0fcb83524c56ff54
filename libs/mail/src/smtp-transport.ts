import { createTransport, type Transporter } from 'nodemailer';
import { messageOf, type Delivery, type Mail, type Transport } from './transport';

interface SmtpError {
  readonly code?: string;
  readonly command?: string;
  readonly responseCode?: number;
  readonly response?: string;
}

/** Short enough for one mail to finish within the dispatcher's lease. */
const TIMEOUTS = { connectionTimeout: '5000', greetingTimeout: '5000', socketTimeout: '10000' };

export class SmtpTransport implements Transport {
  readonly kind = 'smtp';
  private readonly smtp: Transporter;

  constructor(address: string) {
    const url = new URL(address);
    for (const [name, value] of Object.entries(TIMEOUTS)) {
      if (!url.searchParams.has(name)) url.searchParams.set(name, value);
    }
    this.smtp = createTransport(url.toString());
  }

  async send(mail: Mail): Promise<Delivery> {
    try {
      await this.smtp.sendMail(messageOf(mail));
      return 'sent';
    } catch (error) {
      const { code, command, responseCode = 0, response = '' } = error as SmtpError;
      if (responseCode >= 400 && (command === 'RCPT TO' || command === 'DATA')) {
        // "Sign in first" and "relaying denied" are about our set-up, which can be mended.
        const aboutUs = responseCode === 530 || /^\d+[ -]5\.7\./.test(response);
        return responseCode >= 500 && !aboutUs ? 'refused' : 'deferred';
      }
      // eslint-disable-next-line preserve-caught-error -- the server's words may quote an address
      throw new Error(
        `The mail server failed: ${[code, command, responseCode].filter(Boolean).join(' ')}.`,
      );
    }
  }

  close(): void {
    this.smtp.close();
  }
}

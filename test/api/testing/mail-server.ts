import type { AddressInfo } from 'node:net';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback, which comes back on the same port after a stop. */
export class MailServer {
  readonly received: { to: string; subject: string; text: string }[] = [];
  /** Every recipient that was offered, whatever the answer. */
  readonly offered: string[] = [];
  /** The reply code for each recipient that is not accepted. */
  readonly rejections = new Map<string, number>();
  /** Recipients at whose name the connection is cut. */
  readonly hangUps = new Set<string>();
  private server!: SMTPServer;
  private port = 0;

  get url() {
    return `smtp://127.0.0.1:${this.port}`;
  }

  async start() {
    this.server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 100,
      onRcptTo: ({ address }, _, done) => {
        this.offered.push(address);
        if (this.hangUps.has(address)) {
          for (const connection of this.server.connections) connection.close();
          return;
        }
        const responseCode = this.rejections.get(address);
        done(
          responseCode ? Object.assign(new Error(`Not for ${address}`), { responseCode }) : null,
        );
      },
      onData: (stream, { envelope }, done) => {
        simpleParser(stream).then(({ subject, text }) => {
          const to = envelope.rcptTo.map(({ address }) => address).join();
          this.received.push({ to, subject: subject!, text: text! });
          done();
        }, done);
      },
    });
    await new Promise<void>((resolve) => this.server.listen(this.port, '127.0.0.1', resolve));
    this.port = (this.server.server.address() as AddressInfo).port;
  }

  stop() {
    return new Promise<void>((resolve) => this.server.close(resolve));
  }

  mailsTo(address: string) {
    return this.received.filter(({ to }) => to === address);
  }
}

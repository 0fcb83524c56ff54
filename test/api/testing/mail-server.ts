import type { AddressInfo } from 'node:net';
import { simpleParser } from 'mailparser';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';

/** A real SMTP server on loopback, which comes back on the same port after a stop. */
export class MailServer {
  readonly received: {
    to: string;
    subject: string;
    text: string;
    messageId: string;
    greeting: string;
  }[] = [];
  /** Every recipient that was offered, whatever the answer. */
  readonly offered: string[] = [];
  /** The reply, or just its code, for each recipient that is not accepted. */
  readonly rejections = new Map<string, number | string>();
  /** Recipients at whose name the connection is cut. */
  readonly hangUps = new Set<string>();
  private readonly stalls = new Map<string, Promise<void>>();
  private server!: SMTPServer;
  private port = 0;

  constructor(private readonly options: SMTPServerOptions = {}) {}

  get url() {
    return `smtp://127.0.0.1:${this.port}`;
  }

  async start() {
    this.server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 100,
      logger: false,
      onRcptTo: ({ address }, session, done) => {
        this.offered.push(address);
        if (this.hangUps.has(address)) {
          for (const each of this.server.connections) if (each.id === session.id) each.close();
          return;
        }
        const rejection = this.rejections.get(address);
        if (!rejection) return done();
        const reply = typeof rejection === 'number' ? `${rejection} Not for ${address}` : rejection;
        done(Object.assign(new Error(reply.slice(4)), { responseCode: parseInt(reply) }));
      },
      onData: (stream, { envelope, hostNameAppearsAs: greeting }, done) => {
        simpleParser(stream).then(async ({ subject, text, messageId }) => {
          const to = envelope.rcptTo.map(({ address }) => address).join();
          this.received.push({
            to,
            subject: subject!,
            text: text!,
            messageId: messageId!,
            greeting,
          });
          await this.stalls.get(to);
          done();
        }, done);
      },
      ...this.options,
    });
    // A client that gives up, on a certificate for instance, is no fault of the server's.
    this.server.on('error', () => undefined);
    await new Promise<void>((resolve) => this.server.listen(this.port, '127.0.0.1', resolve));
    this.port = (this.server.server.address() as AddressInfo).port;
  }

  stop() {
    return new Promise<void>((resolve) => this.server.close(resolve));
  }

  /** Takes this recipient's mail, but says so only once the result is called. */
  stall(address: string) {
    let resume!: () => void;
    this.stalls.set(address, new Promise((resolve) => (resume = resolve)));
    return resume;
  }

  mailsTo(address: string) {
    return this.received.filter(({ to }) => to === address);
  }
}

import { mkdirSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { KeyedMutex } from '@passledger/ledger';
import { createTransport } from 'nodemailer';
import { messageOf, type Mail, type Receipt, type Transport } from './transport';

/** Each mail becomes an `.eml` file. One sent again after a crash replaces its first file. */
export class FileTransport implements Transport {
  readonly kind = 'file';
  private readonly mutex = new KeyedMutex();
  private readonly composer = createTransport({
    streamTransport: true,
    buffer: true,
    newline: 'windows',
  });

  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  }

  async send(mail: Mail): Promise<Receipt> {
    const { message } = await this.composer.sendMail(messageOf(mail));
    // The file is written outside the folder and moved in, so that nobody reads half a mail.
    const unfinished = `${this.folder}.tmp`;
    await this.mutex.take(unfinished, async () => {
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      await writeFile(unfinished, message, { mode: 0o600, flush: true });
      await rename(unfinished, join(this.folder, `${mail.id}.eml`));
    });
    return { attempt: { outcome: 'sent', transport: this.kind } };
  }

  close(): void {
    this.composer.close();
  }
}

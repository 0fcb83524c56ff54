import { readFile, stat } from 'node:fs/promises';
import { createSecureContext, type SecureContext } from 'node:tls';
import { StartError } from '@passledger/storage';
import type { Logger } from 'pino';

type Files = readonly [cert: string, key: string];

/** Looks at its files before each handshake, so that a renewal needs no restart and no signal. */
export class Certificate {
  private latest: Promise<SecureContext>;

  private constructor(
    private readonly files: Files,
    private readonly logger: Logger,
    private stamp: string,
    context: SecureContext,
  ) {
    this.latest = Promise.resolve(context);
  }

  static async open(files: Files, logger: Logger): Promise<Certificate> {
    try {
      return new Certificate(files, logger, await stampOf(files), await load(files));
    } catch (cause) {
      const names = 'PASSLEDGER_LDAP_CERT_FILE and PASSLEDGER_LDAP_KEY_FILE';
      throw new StartError(`${names} cannot be used: ${(cause as Error).message}`, { cause });
    }
  }

  async context(): Promise<SecureContext> {
    const stamp = await stampOf(this.files);
    if (stamp !== this.stamp) {
      const former = this.latest;
      this.stamp = stamp;
      // A renewal writes one file after the other, and between the two they do not fit.
      this.latest = load(this.files).catch((err: unknown) => {
        this.logger.warn({ err }, 'The new LDAP certificate cannot be used, so the old one stays');
        return former;
      });
    }
    return this.latest;
  }
}

async function stampOf(files: Files): Promise<string> {
  const stats = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  return JSON.stringify(stats.map((each) => [each?.ino, each?.ctimeMs, each?.size]));
}

async function load(files: Files): Promise<SecureContext> {
  const [cert, key] = await Promise.all(files.map((file) => readFile(file)));
  // An empty file would make a context that fails every handshake.
  if (!cert?.length || !key?.length) throw new Error('A file is empty.');
  return createSecureContext({ cert, key, minVersion: 'TLSv1.2' });
}

import { X509Certificate } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createSecureContext, type SecureContext } from 'node:tls';
import { StartError } from '@passledger/storage';
import type { Logger } from 'pino';
import { Gauge, type Registry } from 'prom-client';

type Files = readonly [cert: string, key: string];

interface Loaded {
  readonly context: SecureContext;
  readonly expiresAt: Date;
}

/**
 * Looks at its files before each handshake, so that a renewal needs no restart and no signal. It
 * does so synchronously, because in Node's pool a handshake would wait behind hashes.
 */
export class Certificate {
  private stamp: string;
  private latest: Loaded;

  constructor(
    private readonly files: Files,
    private readonly logger: Logger,
  ) {
    this.stamp = stampOf(files);
    try {
      this.latest = load(files);
    } catch (cause) {
      const names = 'PASSLEDGER_LDAP_CERT_FILE and PASSLEDGER_LDAP_KEY_FILE';
      throw new StartError(`${names} cannot be used: ${(cause as Error).message}`, { cause });
    }
  }

  context(): SecureContext {
    return this.current().context;
  }

  /** Reports the expiry of the certificate that the next handshake would use. */
  measure(registry: Registry): void {
    const gauge: Gauge = new Gauge({
      name: 'passledger_ldap_certificate_expiry_timestamp_seconds',
      help: 'When the certificate that the LDAP door serves expires.',
      registers: [registry],
      collect: () => gauge.set(this.current().expiresAt.getTime() / 1000),
    });
  }

  private current(): Loaded {
    const stamp = stampOf(this.files);
    if (stamp === this.stamp) return this.latest;
    this.stamp = stamp;
    try {
      this.latest = load(this.files);
    } catch (err) {
      // A renewal writes one file after the other, and in between the key does not match.
      this.logger.warn({ err }, 'The new LDAP certificate cannot be used, so the old one stays');
    }
    return this.latest;
  }
}

function stampOf(files: Files): string {
  return files
    .map((file) => {
      try {
        const { ino, ctimeMs, size } = statSync(file);
        return `${ino} ${ctimeMs} ${size}`;
      } catch {
        return 'unreadable';
      }
    })
    .join();
}

function load(files: Files): Loaded {
  const [cert, key] = files.map((file) => readFileSync(file));
  // An empty file would make a context that fails every handshake.
  if (!cert?.length || !key?.length) throw new Error('A file is empty.');
  return {
    context: createSecureContext({ cert, key, minVersion: 'TLSv1.2' }),
    expiresAt: new Date(new X509Certificate(cert).validTo),
  };
}

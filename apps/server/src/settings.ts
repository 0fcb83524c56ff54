import { join } from 'node:path';
import type { AccessSettings } from '@passledger/access-record';
import type { SessionLimits } from '@passledger/commands';
import { DEFAULT_COST, type HashingCost, MAX_HASHING_THREADS } from '@passledger/crypto';
import { isTimeZone } from '@passledger/domain';
import { isMailAddress, isProxyRange, type HttpSettings } from '@passledger/http';
import { isBaseDn, type LdapSettings } from '@passledger/ldap';
import type { MailSettings } from '@passledger/mail';
import type { InstallationSettings } from '@passledger/maintenance';
import { StartError } from '@passledger/storage';
import { isWebhookHost } from '@passledger/webhooks';

export interface Settings extends InstallationSettings, HttpSettings, LdapSettings, MailSettings {
  readonly host: string;
  readonly port: number;
  readonly smtpUrl: string | undefined;
  readonly mailFrom: string;
  readonly webhookHosts: readonly string[];
  readonly breachedPasswordsFile: string | undefined;
  readonly failuresPerMinute: number;
  readonly sessions: SessionLimits;
  readonly access: AccessSettings;
  readonly hashing: HashingCost;
}

export const SETTINGS = Symbol('settings');

const LOG_LEVELS = ['silent', 'error', 'warn', 'info', 'debug'];

/** An error names the setting but never repeats its value, which may hold a password. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const text = (
    name: string,
    rule = '',
    valid: (value: string) => boolean = () => true,
  ): string | undefined => {
    const value = env[`PASSLEDGER_${name}`]?.trim();
    if (!value) return undefined;
    if (!valid(value)) throw new StartError(`PASSLEDGER_${name} must be ${rule}.`);
    return value;
  };
  const whole = (name: string, fallback: number, min: number, max: number): number => {
    const valid = (value: string): boolean => /^\d+$/.test(value) && +value >= min && +value <= max;
    return Number(text(name, `a whole number from ${min} to ${max}`, valid) ?? fallback);
  };
  const portIfSet = (name: string): number | undefined =>
    text(name) === undefined ? undefined : whole(name, 0, 0, 65535);
  const cost = (name: string, key: keyof HashingCost, max: number): number =>
    whole(name, DEFAULT_COST[key], DEFAULT_COST[key], max);
  const list = (value = ''): string[] => value.split(/[\s,]+/).filter(Boolean);

  // This is only validated here. `sizeThreadPool` reads it itself, before anything else runs.
  whole('HASHING_THREADS', 1, 1, MAX_HASHING_THREADS);

  const dataDir = text('DATA_DIR') ?? './data';
  return {
    dataDir,
    host:
      text('HOST', 'an IP address or host name', (value) => /^[\w.:%-]+$/.test(value)) ??
      '127.0.0.1',
    port: whole('PORT', 3000, 0, 65535),
    // If it is not set, `startService` fills it in once the port is known.
    publicUrl: text('PUBLIC_URL', 'an http or https address', isBaseUrl)?.replace(/\/+$/, '') ?? '',
    storeUrl: text('STORE_URL', 'an esdb:// or kurrentdb:// address', (value) =>
      /^(esdb|kurrentdb)(\+discover)?:\/\/./.test(value),
    ),
    masterKeyFile: text('MASTER_KEY_FILE') ?? join(dataDir, 'master.key'),
    smtpUrl: text(
      'SMTP_URL',
      'an smtp:// or smtps:// address',
      (value) => /^smtps?:\/\/./.test(value) && URL.canParse(value),
    ),
    mailFrom: text('MAIL_FROM', 'a mail address', isMailAddress) ?? 'passledger@passledger.invalid',
    securityMailbox:
      text('SECURITY_MAILBOX', 'a mail address', isMailAddress) ?? 'security@passledger.invalid',
    timeZone: text('TIME_ZONE', 'an IANA time zone, such as Australia/Sydney', isTimeZone) ?? 'UTC',
    colour: text('COLOUR', 'six hexadecimal digits, such as 7a1f3d', (value) =>
      /^#?[\da-f]{6}$/i.test(value),
    )?.replace(/^#?/, '#'),
    logoFile: text('LOGO_FILE'),
    trustedProxies: list(
      text(
        'TRUSTED_PROXIES',
        'IP addresses or CIDR ranges, with commas between, and no /0, which would let any caller claim any address',
        (value) => list(value).every(isProxyRange),
      ),
    ),
    webhookHosts: list(
      text(
        'WEBHOOK_HOSTS',
        'host names or IP addresses, each with an optional port, with commas between, such as lms.example.edu,127.0.0.1:8080',
        (value) => list(value).every(isWebhookHost),
      ),
    ),
    keepAliveSeconds: whole('KEEP_ALIVE_SECONDS', 72, 1, 86_400),
    breachedPasswordsFile: text('BREACHED_PASSWORDS_FILE'),
    failuresPerMinute: whole('FAILURES_PER_MINUTE', 100, 1, 1_000_000),
    ldap: {
      port: portIfSet('LDAP_PORT'),
      tlsPort: portIfSet('LDAPS_PORT'),
      certFile: text('LDAP_CERT_FILE'),
      keyFile: text('LDAP_KEY_FILE'),
      baseDn:
        text('LDAP_BASE_DN', 'a DN that begins with dc, o, ou or c', isBaseDn) ?? 'dc=passledger',
      maxConnections: whole('LDAP_MAX_CONNECTIONS', 4096, 1, 1_000_000),
      maxConnectionsPerAddress: whole('LDAP_MAX_CONNECTIONS_PER_ADDRESS', 256, 1, 1_000_000),
      idleSeconds: whole('LDAP_IDLE_SECONDS', 900, 1, 86_400),
    },
    sessions: {
      idleMinutes: whole('SESSION_IDLE_MINUTES', 30, 2, 1440),
      maxHours: whole('SESSION_MAX_HOURS', 8, 1, 168),
    },
    access: {
      retentionDays: whole('ACCESS_RETENTION_DAYS', 90, 1, 3660),
      rowsPerHour: whole('ACCESS_ROWS_PER_HOUR', 50_000, 100, 10_000_000),
    },
    // The defaults are also the minimums, so that no setting can weaken the hashing.
    hashing: {
      memoryKiB: cost('ARGON2_MEMORY_KIB', 'memoryKiB', 1_048_576),
      passes: cost('ARGON2_PASSES', 'passes', 16),
      lanes: whole('ARGON2_LANES', DEFAULT_COST.lanes, 1, 16),
    },
    logLevel:
      text('LOG_LEVEL', `one of ${LOG_LEVELS.join(', ')}`, (value) => LOG_LEVELS.includes(value)) ??
      'info',
  };
}

function isBaseUrl(value: string): boolean {
  return /^https?:\/\/[^?#@\s]+$/.test(value) && URL.canParse(value);
}

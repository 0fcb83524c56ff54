import { isIPv4 } from 'node:net';

/** A host name, an IPv4 address or an IPv6 address in brackets, and then perhaps a port. */
const ENTRY = /^([\p{L}\p{N}._-]+|\[[\da-f:.]+\])(?::([1-9]\d{0,4}))?$/iu;

export function isWebhookHost(entry: string): boolean {
  return ENTRY.test(entry) && URL.canParse(`https://${entry}`);
}

/** The hosts that the operator lets webhooks call. An entry without a port allows every port. */
export class AllowedHosts {
  private readonly allowed: ReadonlySet<string>;

  /** Each entry must pass `isWebhookHost`. */
  constructor(entries: readonly string[]) {
    this.allowed = new Set(
      entries.map((entry) => {
        // The URL parser spells a host in one way, so both sides of the comparison go through it.
        const { hostname } = new URL(`https://${entry}`);
        const port = ENTRY.exec(entry)?.[2];
        return port ? `${hostname}:${port}` : hostname;
      }),
    );
  }

  /** Why this URL may not be called, if it may not. It looks up no name and opens no connection. */
  objectionTo(text: string): string | undefined {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
      return 'The URL must begin with https://.';
    }
    if (url.username || url.password) return 'The URL must not hold a user name or password.';
    const { hostname, protocol } = url;
    if (protocol === 'http:' && !isLoopback(hostname)) {
      return 'Plain HTTP is for loopback only. Use https://.';
    }
    const address = `${hostname}:${url.port || (protocol === 'http:' ? 80 : 443)}`;
    return this.allowed.has(hostname) || this.allowed.has(address)
      ? undefined
      : `PASSLEDGER_WEBHOOK_HOSTS does not list ${address}.`;
  }
}

function isLoopback(hostname: string): boolean {
  if (isIPv4(hostname)) return hostname.startsWith('127.');
  return hostname === 'localhost' || hostname === '[::1]';
}

import { isIP } from 'node:net';
import { MINUTE } from '@passledger/domain';
import { StartError } from '@passledger/storage';
import { parseConnectionUrl } from 'nodemailer/lib/shared';
import type { SMTPTransportOptions } from 'nodemailer/lib/smtp-transport';
import { tokenSource } from './oauth-token';

const words = (text: string, prefix = ''): string[] =>
  text.split(/\s+/).map((word) => prefix + word);

const FLAGS = words(`secure secured requireTLS ignoreTLS opportunisticTLS forceAuth lmtp pool logger
  debug transactionLog allowInternalNetworkInterfaces disableFileAccess disableUrlAccess
  tls.rejectUnauthorized`);

/** nodemailer's URL options, and ours for XOAUTH2. It would silently ignore a misspelt one. */
const OPTIONS = [
  ...FLAGS,
  ...words(`name host port service servername localAddress authMethod proxy component
    connectionTimeout greetingTimeout socketTimeout dnsTimeout socketCloseTimeout idleTimeout
    maxResponseSize maxConnections maxMessages maxRequeues rateDelta rateLimit`),
  ...words(
    `servername ca cert key passphrase crl ciphers ecdhCurve sigalgs minVersion maxVersion
    secureProtocol secureOptions minDHSize family`,
    'tls.',
  ),
  ...words('tokenUrl clientId scope refreshToken', 'oauth.'),
];

/** From RFC 5321, section 4.5.3.2. The socket gets the longest one, for the end of the data. */
const TIMEOUTS = {
  connectionTimeout: 5 * MINUTE,
  greetingTimeout: 5 * MINUTE,
  socketTimeout: 10 * MINUTE,
};

/** Throws a `StartError` that names the option at fault, and never a value. */
export function smtpOptionsOf(smtpUrl: string, publicUrl: string): SMTPTransportOptions {
  const url = new URL(smtpUrl);
  for (const [name, value] of url.searchParams) checkOption(name, value);
  const given = parseConnectionUrl(url.toString()) as SMTPTransportOptions;

  const allowsPlainText = given.ignoreTLS || given.opportunisticTLS;
  const isLocal = isLoopback(url.hostname) && !given.service && !url.searchParams.has('proxy');
  return {
    ...TIMEOUTS,
    name: greetingOf(publicUrl),
    requireTLS: Boolean(given.auth) && !allowsPlainText && !isLocal,
    ...given,
    ...oauthOf(url.searchParams, given.auth),
  };
}

function invalid(fault: string): StartError {
  return new StartError(`PASSLEDGER_SMTP_URL ${fault}`);
}

function checkOption(name: string, value: string): void {
  if (!OPTIONS.includes(name)) {
    // An odd name is not repeated, since it may be the end of a password with an unencoded `?`.
    if (!/^[\w.-]{1,40}$/.test(name)) throw invalid('has an unknown option.');
    const meant = OPTIONS.find((each) => each.toLowerCase() === name.toLowerCase());
    throw invalid(`has the unknown option ${name}.${meant ? ` Did you mean ${meant}?` : ''}`);
  }
  // nodemailer would read `no` as true, and an empty value as false.
  if (FLAGS.includes(name) && value !== 'false' && /^(|no|off|false)$/i.test(value)) {
    throw invalid(`must give ${name} as true or false.`);
  }
}

function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/i.test(host);
}

/** The name for EHLO (RFC 5321, section 4.1.1.1). If it is undefined, nodemailer chooses one. */
function greetingOf(publicUrl: string): string | undefined {
  const host = publicUrl && new URL(publicUrl).hostname;
  if (host.startsWith('[')) return `[IPv6:${host.slice(1)}`;
  if (isIP(host)) return `[${host}]`;
  return host.includes('.') ? host : undefined;
}

/** The URL's user is the mailbox, and its password the client's secret. */
function oauthOf(
  query: URLSearchParams,
  { user, pass: clientSecret = '' }: { user?: string; pass?: string } = {},
): Pick<SMTPTransportOptions, 'auth'> {
  if (![...query.keys()].some((name) => name.startsWith('oauth.'))) return {};
  const [tokenUrl, clientId] = [query.get('oauth.tokenUrl'), query.get('oauth.clientId')];
  if (!user || !tokenUrl || !clientId) {
    throw invalid('needs a user, oauth.tokenUrl and oauth.clientId for XOAUTH2.');
  }
  const endpoint = URL.canParse(tokenUrl) ? new URL(tokenUrl) : undefined;
  const isLocal = endpoint?.protocol === 'http:' && isLoopback(endpoint.hostname);
  if (endpoint?.protocol !== 'https:' && !isLocal) {
    throw invalid('must give oauth.tokenUrl as an https address.');
  }
  const [scope, refreshToken] = [query.get('oauth.scope'), query.get('oauth.refreshToken')];
  const provisionCallback = tokenSource({ tokenUrl, clientId, clientSecret, scope, refreshToken });
  return { auth: { type: 'OAuth2', user, provisionCallback } };
}

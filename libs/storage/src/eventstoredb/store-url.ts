import { readFileSync } from 'node:fs';
import type { Credentials, EndPoint } from '@eventstore/db-client';
import { StartError } from '../start-error';

/** The client's own numeric options, with defaults that fail fast: the adapter does the retrying. */
const TIMING = {
  defaultDeadline: 3000,
  gossipTimeout: 1,
  discoveryInterval: 100,
  maxDiscoverAttempts: 1,
  keepAliveInterval: 10_000,
  keepAliveTimeout: 10_000,
};

/** A leader notices within two heartbeats that its followers have gone, and resigns 3 s later. */
const TAKEOVER_DELAY_MS = 5000;

const NUMBER = { pattern: /^[1-9]\d{0,6}$/, rule: 'a whole number from 1 to 9999999' };
const TEXT = { pattern: /^.+$/, rule: 'given a value' };

const OPTIONS = {
  tls: { pattern: /^(true|false)$/, rule: 'true or false' },
  tlsCAFile: TEXT,
  tlsVerifyCert: { pattern: /^true$/, rule: 'true; name a private CA with tlsCAFile' },
  nodePreference: { pattern: /^leader$/i, rule: 'leader, because followers serve stale reads' },
  connectionName: { pattern: /^[ -~]{1,100}$/, rule: 'up to 100 ASCII characters' },
  // With no hyphen or underscore, no installation's streams begin like another's.
  streamPrefix: { pattern: /^[A-Za-z0-9.]{1,64}$/, rule: 'up to 64 letters, digits and dots' },
  logReaders: {
    pattern: /^[\w.@-]{1,100}(,[\w.@-]{1,100}){0,19}$/,
    rule: 'up to 20 groups, with commas between',
  },
  // An append that had to wait longer would be given up.
  takeoverDelay: { pattern: /^(\d{1,3}|[1-7]\d{3}|8000)$/, rule: 'from 0 to 8000' },
  ...Object.fromEntries(Object.keys(TIMING).map((name) => [name, NUMBER])),
  // A retry with an idempotency key waits 30 s for the first append, which must be over by then.
  defaultDeadline: { pattern: /^([1-9]\d{2,3}|1\d{4}|20000)$/, rule: 'from 100 to 20000' },
};

const SHAPE =
  /^(?:esdb|kurrentdb)(\+discover)?:\/\/(?:([^:@/?]+):([^@]*)@)?([^@/?]+)\/?(?:\?([^@]*))?$/;
const HOST = /^([\w.-]+)(?::(\d{1,5}))?$/;

export interface StoreUrl {
  readonly hosts: readonly [EndPoint, ...EndPoint[]];
  /** Whether to ask the hosts for the leader. */
  readonly discover: boolean;
  readonly credentials: Credentials | undefined;
  readonly tls: boolean;
  readonly rootCertificate: Buffer | undefined;
  readonly connectionName: string;
  readonly streamPrefix: string;
  /** The groups that may read each new stream of the log. If none, the server's default holds. */
  readonly logReaders: readonly string[];
  /** How long a cluster's leader must have been answering before it is sent an append. */
  readonly takeoverDelay: number;
  readonly timing: typeof TIMING;
}

/**
 * Reads a connection string. The client's parser would print it, password included, for an
 * unknown option. Nothing here quotes it: a stray `@` can move the password to any part.
 */
export function parseStoreUrl(text: string, setting: string): StoreUrl {
  try {
    return parse(text.trim());
  } catch (error) {
    const reason =
      error instanceof URIError ? 'a % sign must be written as %25' : (error as Error).message;
    throw new StartError(`${setting} is not a usable EventStoreDB connection string: ${reason}.`);
  }
}

function parse(text: string): StoreUrl {
  const [, discover, username, password = '', hostList, query = ''] = SHAPE.exec(text) ?? [];
  const [first, ...others] = hostList?.split(',').map(parseHost) ?? [];
  if (!first) {
    throw new Error(
      'write esdb://[USER:PASSWORD@]HOST[:PORT][,HOST…][?OPTIONS] or esdb+discover://…, with any other @ as %40',
    );
  }
  const options = parseOptions(query);
  const caFile = options.get('tlsCAFile');
  const timing = Object.entries(TIMING).map(([name, usual]) => [
    name,
    +(options.get(name) ?? usual),
  ]);
  return {
    hosts: [first, ...others],
    discover: discover !== undefined || others.length > 0,
    credentials:
      username === undefined
        ? undefined
        : { username: decodeURIComponent(username), password: decodeURIComponent(password) },
    tls: options.get('tls') !== 'false',
    rootCertificate: caFile === undefined ? undefined : readCertificate(caFile),
    connectionName: options.get('connectionName') ?? 'passledger',
    streamPrefix: options.get('streamPrefix') ?? 'passledger',
    logReaders: options.get('logReaders')?.split(',') ?? [],
    takeoverDelay: +(options.get('takeoverDelay') ?? TAKEOVER_DELAY_MS),
    timing: Object.fromEntries(timing) as typeof TIMING,
  };
}

function parseHost(text: string): EndPoint {
  const [, address, port = '2113'] = HOST.exec(text) ?? [];
  if (!address || +port < 1 || +port > 65_535) {
    throw new Error('each host must be a name or an IPv4 address, with a port from 1 to 65535');
  }
  return { address, port: +port };
}

function parseOptions(query: string): Map<string, string> {
  const options = new Map<string, string>();
  for (const pair of query.split('&').filter(Boolean)) {
    const [key = '', ...rest] = pair.split('=');
    const known = Object.entries(OPTIONS).find(
      ([name]) => name.toLowerCase() === key.toLowerCase(),
    );
    if (!known) throw new Error(`its options can be ${Object.keys(OPTIONS).join(', ')}`);
    const [name, { pattern, rule }] = known;
    const value = decodeURIComponent(rest.join('='));
    if (!pattern.test(value)) throw new Error(`${name} must be ${rule}`);
    options.set(name, value);
  }
  return options;
}

function readCertificate(path: string): Buffer {
  let pem: Buffer;
  try {
    pem = readFileSync(path);
  } catch (cause) {
    const { code = 'unknown error' } = cause as NodeJS.ErrnoException;
    throw new Error(`its tlsCAFile cannot be read (${code})`, { cause });
  }
  if (!pem.includes('-----BEGIN CERTIFICATE-----')) {
    throw new Error('its tlsCAFile holds no PEM certificate');
  }
  return pem;
}

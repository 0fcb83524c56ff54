import { Elements, MalformedError, TAGS } from './ber';
import { readAssertion, readFilter, type Assertion, type Filter } from './filter';
import { CONTROLS, EXTENSIONS } from './oids';
import { LdapError, type Result } from './results';

/** The last is OpenLDAP's `children`: the subtree without its base. */
const SCOPES = ['base', 'one', 'subtree', 'below'] as const;
export type Scope = (typeof SCOPES)[number];

export interface Bind {
  readonly type: 'bind';
  readonly dn: Buffer;
  readonly version: number;
  /** This is undefined for a SASL bind. */
  readonly password: Buffer | undefined;
}

export interface Search {
  readonly type: 'search';
  readonly base: Buffer;
  readonly scope: Scope;
  /** For both limits, zero means unlimited. */
  readonly sizeLimit: number;
  readonly timeLimitSeconds: number;
  readonly typesOnly: boolean;
  readonly filter: Filter;
  readonly attributes: readonly string[];
  readonly page: { readonly size: number; readonly cookie: string } | undefined;
}

export interface Compare extends Assertion {
  readonly type: 'compare';
  readonly dn: Buffer;
}

export interface PasswordModify {
  readonly type: 'passwordModify';
  readonly identity?: Buffer;
  readonly oldPassword?: Buffer;
  readonly newPassword?: Buffer;
}

export type Operation =
  | Bind
  | Search
  | Compare
  | PasswordModify
  | { readonly type: 'whoAmI' | 'write' }
  | { readonly type: 'startTls' }
  | { readonly type: 'unbind' }
  | { readonly type: 'abandon'; readonly id: number }
  /** The request is well formed, but exceeds a limit or uses something that we do not support. */
  | { readonly type: 'declined'; readonly result: Result; readonly isBind: boolean };

export interface Request {
  readonly id: number;
  readonly operation: Operation;
  readonly responseTag: number;
  readonly wantsPolicy: boolean;
}

interface Control {
  readonly oid: string;
  readonly isCritical: boolean;
  readonly value: Buffer | undefined;
}

const [BIND, UNBIND, SEARCH, COMPARE, ABANDON, EXTENDED] = [0x60, 0x42, 0x63, 0x6e, 0x50, 0x77];

/** Maps a request's tag to its response's. The last four are Modify, Add, Delete and Modify DN. */
const RESPONSE_TAGS = new Map([
  [BIND, 0x61],
  [SEARCH, 0x65],
  [COMPARE, 0x6f],
  [EXTENDED, 0x78],
  [0x66, 0x67],
  [0x68, 0x69],
  [0x4a, 0x6b],
  [0x6c, 0x6d],
]);

/** One whole message (RFC 4511, section 4.1.1). Throws `MalformedError`, and nothing else. */
export function readRequest(bytes: Buffer): Request {
  const message = new Elements(bytes).within();
  const id = message.number();
  if (id === 0) throw new MalformedError('A request cannot have the id 0.');
  const tag = message.nextTag ?? 0;
  const unanswered = { id, responseTag: 0, wantsPolicy: false };
  if (tag === UNBIND) return { ...unanswered, operation: { type: 'unbind' } };
  if (tag === ABANDON) {
    return { ...unanswered, operation: { type: 'abandon', id: message.number(tag) } };
  }

  const responseTag = RESPONSE_TAGS.get(tag);
  if (responseTag === undefined) throw new MalformedError('The operation is not known.');
  const body = message.within(tag);
  const controls = message.nextTag === 0xa0 ? message.within(0xa0).rest(readControl) : [];
  const wantsPolicy = controls.some(({ oid }) => oid === CONTROLS.passwordPolicy);
  try {
    requireKnown(controls, tag);
    return { id, responseTag, wantsPolicy, operation: readOperation(tag, body, controls) };
  } catch (error) {
    if (!(error instanceof LdapError)) throw error;
    const operation = { type: 'declined', result: error.result, isBind: tag === BIND } as const;
    return { id, responseTag, wantsPolicy, operation };
  }
}

function readControl(controls: Elements): Control {
  const parts = controls.within();
  return {
    oid: parts.name(),
    isCritical: parts.nextTag === TAGS.boolean && parts.boolean(),
    value: parts.optional(TAGS.string),
  };
}

function requireKnown(controls: readonly Control[], tag: number): void {
  const known: string[] = [CONTROLS.passwordPolicy, CONTROLS.manageDsaIt];
  if (tag === SEARCH) known.push(CONTROLS.paging);
  if (controls.some(({ oid, isCritical }) => isCritical && !known.includes(oid))) {
    throw new LdapError('unavailableCriticalExtension', 'A critical control is not supported.');
  }
}

function readOperation(tag: number, body: Elements, controls: readonly Control[]): Operation {
  switch (tag) {
    case BIND: {
      const [version, dn] = [body.number(), body.bytes()];
      if (body.nextTag === undefined) throw new MalformedError('The credentials are missing.');
      return { type: 'bind', version, dn, password: body.optional(0x80) };
    }
    case SEARCH:
      return readSearch(body, controls);
    case COMPARE:
      return { type: 'compare', dn: body.bytes(), ...readAssertion(body.within()) };
    case EXTENDED:
      return readExtended(body.name(0x80), body.optional(0x81));
    default:
      return { type: 'write' };
  }
}

function readSearch(body: Elements, controls: readonly Control[]): Search {
  const base = body.bytes();
  const scope = SCOPES[body.number(TAGS.enumerated)];
  if (!scope) throw new LdapError('protocolError', 'The scope is not known.');
  // Skip the field that says how to follow aliases, because the tree has none.
  body.number(TAGS.enumerated);
  const paging = controls.find(({ oid }) => oid === CONTROLS.paging);
  const page = paging && new Elements(paging.value ?? Buffer.alloc(0)).within();
  return {
    type: 'search',
    base,
    scope,
    sizeLimit: body.number(),
    timeLimitSeconds: body.number(),
    typesOnly: body.boolean(),
    filter: readFilter(body),
    attributes: body.within().rest((names) => names.name()),
    page: page && { size: page.number(), cookie: page.name() },
  };
}

function readExtended(oid: string, value: Buffer | undefined): Operation {
  switch (oid) {
    case EXTENSIONS.startTls:
      return { type: 'startTls' };
    case EXTENSIONS.whoAmI:
      return { type: 'whoAmI' };
    case EXTENSIONS.passwordModify: {
      const parts = value?.length ? new Elements(value).within() : undefined;
      return {
        type: 'passwordModify',
        identity: parts?.optional(0x80),
        oldPassword: parts?.optional(0x81),
        newPassword: parts?.optional(0x82),
      };
    }
    default:
      throw new LdapError('protocolError', 'The extended operation is not supported.');
  }
}

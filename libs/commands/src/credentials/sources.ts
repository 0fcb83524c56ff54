import { randomBytes } from 'node:crypto';
import { networkOf } from '@passledger/bus';
import { sameSecret, type Share } from '@passledger/crypto';
import {
  ANYONE,
  identityOf,
  type Account,
  type Group,
  type OpenAccount,
  type Source,
} from '@passledger/domain';
import { Keyring, type Context } from '@passledger/ledger';

/** A browser keeps a signed mark for each account that has signed in with it, up to this many. */
const MAX_MARKS = 8;

function markOf(keyring: Keyring, { accountName, compromises }: OpenAccount, id: string): string {
  return id + keyring.idFor('browser', `${accountName} ${compromises} ${id}`);
}

const ID_LENGTH = 16;

/** The first half of a mark's id says which password the browser signed in with. */
function tagOf(keyring: Keyring, { password }: OpenAccount): string {
  const id = 'id' in password ? password.id : '';
  return keyring.idFor('browser-password', id).slice(0, ID_LENGTH / 2);
}

/**
 * Browsers that used an older password share one failure count. Otherwise a former holder of the
 * password could bring enough of them to trigger the account-wide lock.
 */
const EARLIER_BROWSERS: Source = 'browser:earlier';

function ownMark(
  keyring: Keyring,
  { browsers = [] }: Context,
  account: OpenAccount,
): string | undefined {
  return browsers
    .slice(0, MAX_MARKS)
    .find((mark) => sameSecret(mark, markOf(keyring, account, mark.slice(0, ID_LENGTH))));
}

export interface Marked {
  /** For a browser: the marks by which it is known from now on. */
  readonly browsers?: readonly string[];
}

/**
 * What a browser keeps once it has acted as the owner, so that the guesses of others cannot lock it
 * out. Empty for a caller that is no browser.
 */
export function markBrowser(
  keyring: Keyring,
  context: Context,
  account: Account,
  nonce = newMarkNonce(),
): Marked {
  if (!context.browsers || account.status !== 'open') return {};
  const held = ownMark(keyring, context, account);
  const id = held?.startsWith(tagOf(keyring, account))
    ? held.slice(0, ID_LENGTH)
    : tagOf(keyring, account) + nonce;
  const others = context.browsers.filter((each) => each !== held);
  return { browsers: [markOf(keyring, account, id), ...others].slice(0, MAX_MARKS) };
}

/** The second half of a mark's id. */
export function newMarkNonce(): string {
  return randomBytes(ID_LENGTH / 4).toString('hex');
}

/** What a caller without a key will count as, once `markBrowser` has given it a new mark. */
export function sourceWithNewMark(
  keyring: Keyring,
  { browsers }: Context,
  account: OpenAccount,
  nonce: string,
): Source {
  return browsers ? `browser:${tagOf(keyring, account)}${nonce}` : ANYONE;
}

/** Undefined for a group, and for a name that has no account. */
export function accountIn(state: Account | Group): OpenAccount | undefined {
  return state.status === 'open' && 'accountName' in state ? state : undefined;
}

/** The source whose failure count a guess at this account, or at a group, is added to. */
export function sourceOf(keyring: Keyring, context: Context, account?: OpenAccount): Source {
  const { actor, source } = context;
  if (source) return source;
  if (actor.kind === 'client' || (actor.kind === 'person' && actor.name !== account?.accountName))
    return identityOf(actor);
  const mark = account && ownMark(keyring, context, account);
  if (!mark) return ANYONE;
  const isPresent = mark.startsWith(tagOf(keyring, account));
  return isPresent ? `browser:${mark.slice(0, ID_LENGTH)}` : EARLIER_BROWSERS;
}

/** The caller whose fair share of the hashing queue this request uses. */
export function shareOf({ actor, source, address }: Context, account?: string): Share {
  const client =
    actor.kind === 'client' ? identityOf(actor) : source?.startsWith('client:') && source;
  return client
    ? { source: client, account, keyed: true }
    : {
        source: address === undefined ? identityOf(actor) : networkOf(address),
        account,
        keyed: false,
      };
}

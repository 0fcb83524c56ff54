import type { Search } from '../protocol/requests';
import type { Attributes } from '../protocol/responses';
import { LdapError, SUCCESS, type Result } from '../protocol/results';
import type { Session } from '../session';
import type { TreeNode } from '../tree/directory-tree';
import { rootEntry, SCHEMA_ENTRY, type Entry } from '../tree/entries';
import { Matcher } from '../tree/matching';
import { attributesOf, selected } from '../tree/selection';
import { TreeSearch, type Position } from '../tree/tree-search';

export interface Reader {
  readonly isAbandoned: () => boolean;
  /** Resolves once the connection can take more. */
  readonly send: (dn: string, attributes: Attributes) => Promise<void>;
}

/** Returns the root or the schema entry, which are the only two that anyone may read. */
export function publicEntry({ door }: Session, node: TreeNode | undefined): Entry | undefined {
  if (node?.kind === 'root') return rootEntry(door.tree, door.certificate !== undefined);
  return node?.kind === 'schema' ? SCHEMA_ENTRY : undefined;
}

export async function search(session: Session, request: Search, reader: Reader): Promise<Result> {
  const { tree } = session.door;
  const { scope, filter, page, sizeLimit, timeLimitSeconds, typesOnly } = request;
  const base = tree.read(request.base);
  const names = selected(request.attributes, base?.kind === 'root' && scope === 'base');
  const send = (entry: Entry): Promise<void> =>
    reader.send(entry.dn, attributesOf(entry, names, typesOnly));
  // A page size of zero means that the client wants no more pages (RFC 2696).
  if (page?.size === 0) return SUCCESS;

  const open = scope === 'base' || base?.kind === 'schema' ? publicEntry(session, base) : undefined;
  if (open) {
    const isInScope = scope === 'base' || scope === 'subtree';
    if (isInScope && new Matcher(tree).compile(filter)(open)) await send(open);
    return SUCCESS;
  }

  const deadline = performance.now() + (timeLimitSeconds || Infinity) * 1000;
  const checkCancelled = (): void => {
    if (reader.isAbandoned()) throw new Error('The search was abandoned.');
    if (performance.now() > deadline) throw new LdapError('timeLimitExceeded', '');
  };
  const withMembers = names.includes('member') && !typesOnly;
  const treeSearch = new TreeSearch(tree, session.reader(), {
    filter,
    withMembers,
    checkCancelled,
  });
  const start = readCookie(page?.cookie);
  let { sent, position: last } = start;
  for await (const { entry, position } of treeSearch.from(base, scope, last)) {
    checkCancelled();
    if (sizeLimit > 0 && sent >= sizeLimit) return { code: 'sizeLimitExceeded' };
    if (sent - start.sent === page?.size) return { ...SUCCESS, cookie: [sent, ...last].join(':') };
    await send(entry);
    [sent, last] = [sent + 1, position];
  }
  return SUCCESS;
}

/** The cookie holds the whole position, so any instance can serve the next page. */
function readCookie(cookie = ''): { sent: number; position: Position } {
  const [, sent, part, name] = /^(\d{1,10}):(\d{1,2}):([!-~]{0,64})$/.exec(cookie || '0:0:') ?? [];
  if (name === undefined) throw new LdapError('protocolError', 'The paging cookie is not valid.');
  return { sent: Number(sent), position: [Number(part), name] };
}

import type { Search } from '../protocol/requests';
import type { Attributes } from '../protocol/responses';
import { Declined, SUCCESS, type Result } from '../protocol/results';
import type { Session } from '../session';
import { rootEntry, SCHEMA_ENTRY, type Entry } from '../tree/entries';
import { Matcher } from '../tree/matching';
import type { TreeNode } from '../tree/places';
import { attributesOf, selected } from '../tree/selection';
import { Walk, type Position } from '../tree/walk';

export interface Reader {
  readonly isAbandoned: () => boolean;
  /** Resolves once the connection can take more. */
  readonly send: (dn: string, attributes: Attributes) => Promise<void>;
}

/** The two entries that anyone may read. */
export function publicEntry({ door }: Session, place: TreeNode | undefined): Entry | undefined {
  if (place?.kind === 'root') return rootEntry(door.places, door.certificate !== undefined);
  return place?.kind === 'schema' ? SCHEMA_ENTRY : undefined;
}

export async function search(session: Session, request: Search, reader: Reader): Promise<Result> {
  const { places } = session.door;
  const { scope, filter, page, sizeLimit, timeLimitSeconds, typesOnly } = request;
  const base = places.read(request.base);
  const names = selected(request.attributes, base?.kind === 'root' && scope === 'base');
  const send = (entry: Entry): Promise<void> =>
    reader.send(entry.dn, attributesOf(entry, names, typesOnly));
  // RFC 2696: the client has no use for the rest.
  if (page?.size === 0) return SUCCESS;

  const open = scope === 'base' || base?.kind === 'schema' ? publicEntry(session, base) : undefined;
  if (open) {
    const isInScope = scope === 'base' || scope === 'subtree';
    if (isInScope && new Matcher(places).compile(filter)(open)) await send(open);
    return SUCCESS;
  }

  const deadline = performance.now() + (timeLimitSeconds || Infinity) * 1000;
  const goOn = (): void => {
    if (reader.isAbandoned()) throw new Error('The search was abandoned.');
    if (performance.now() > deadline) throw new Declined('timeLimitExceeded', '');
  };
  const withMembers = names.includes('member') && !typesOnly;
  const walk = new Walk(places, session.reader(), { filter, withMembers, goOn });
  const start = readCookie(page?.cookie);
  let { sent, position: last } = start;
  for await (const { entry, position } of walk.from(base, scope, last)) {
    goOn();
    if (sizeLimit > 0 && sent >= sizeLimit) return { code: 'sizeLimitExceeded' };
    if (sent - start.sent === page?.size) return { ...SUCCESS, cookie: [sent, ...last].join(':') };
    await send(entry);
    [sent, last] = [sent + 1, position];
  }
  return SUCCESS;
}

/** A cookie says where the last page ended. So nothing is kept between pages, and any instance can go on. */
function readCookie(cookie = ''): { sent: number; position: Position } {
  const [, sent, part, name] = /^(\d{1,10}):(\d{1,2}):([!-~]{0,64})$/.exec(cookie || '0:0:') ?? [];
  if (name === undefined) throw new Declined('protocolError', 'The paging cookie is not valid.');
  return { sent: Number(sent), position: [Number(part), name] };
}

import type { Filter } from '../protocol/filter';
import type { Compare } from '../protocol/requests';
import type { Result } from '../protocol/results';
import type { Session } from '../session';
import { Matcher } from '../tree/matching';
import { attributeType } from '../tree/schema';
import { TreeSearch } from '../tree/tree-search';
import { publicEntry } from './search';

export async function compare(
  session: Session,
  { dn, attribute, value }: Compare,
): Promise<Result> {
  const { tree } = session.door;
  const node = tree.read(dn);
  const filter: Filter = { type: 'equal', attribute, value };
  const entry =
    publicEntry(session, node) ??
    (await new TreeSearch(tree, session.reader(), { filter, withMembers: false }).entryAt(node));

  const type = attributeType(attribute);
  if (!type) {
    const message = 'No entry has that attribute. A password is tested by a bind.';
    return { code: 'undefinedAttributeType', message };
  }
  const outcome = new Matcher(tree).compile(filter)(entry);
  if (outcome === undefined) return { code: 'invalidAttributeSyntax' };
  if (outcome) return { code: 'compareTrue' };
  return { code: entry.values[type.name]?.length ? 'compareFalse' : 'noSuchAttribute' };
}

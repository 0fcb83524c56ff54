import type { Filter } from '../protocol/filter';
import type { Compare } from '../protocol/requests';
import type { Result } from '../protocol/results';
import type { Session } from '../session';
import { Matcher } from '../tree/matching';
import { attributeType } from '../tree/schema';
import { Walk } from '../tree/walk';
import { publicEntry } from './search';

export async function compare(
  session: Session,
  { dn, attribute, value }: Compare,
): Promise<Result> {
  const { places } = session.door;
  const place = places.read(dn);
  const filter: Filter = { type: 'equal', attribute, value };
  const entry =
    publicEntry(session, place) ??
    (await new Walk(places, session.reader(), { filter, withMembers: false }).entryAt(place));

  const type = attributeType(attribute);
  if (!type) {
    const message = 'No entry has that attribute. A password is tested by a bind.';
    return { code: 'undefinedAttributeType', message };
  }
  const outcome = new Matcher(places).compile(filter)(entry);
  if (outcome === undefined) return { code: 'invalidAttributeSyntax' };
  if (outcome) return { code: 'compareTrue' };
  return { code: entry.values[type.name]?.length ? 'compareFalse' : 'noSuchAttribute' };
}

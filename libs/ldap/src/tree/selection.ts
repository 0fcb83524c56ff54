import type { Attributes } from '../protocol/responses';
import type { Entry } from './entries';
import { ATTRIBUTE_TYPES, attributeType, type AttributeName } from './schema';

/** The attributes that a search asks for. A name that is not known, such as `1.1`, asks for none. */
export function selected(asked: readonly string[], isRoot: boolean): AttributeName[] {
  const named = new Set(asked.map(attributeType));
  const everyday = asked.length === 0 || asked.includes('*');
  // The root entry has only operational attributes, so it returns them by default.
  const operational = asked.includes('+') || (isRoot && everyday);
  return ATTRIBUTE_TYPES.filter(
    (type) => named.has(type) || (type.operational ? operational : everyday),
  ).map(({ name }) => name);
}

export function attributesOf(
  { values }: Entry,
  names: readonly AttributeName[],
  typesOnly: boolean,
): Attributes {
  return names.flatMap((name) => {
    const held = values[name] ?? [];
    return held.length > 0 ? [[name, typesOnly ? [] : held] as const] : [];
  });
}

import canonicalize from 'canonicalize';

/**
 * RFC 8785. For a plain value that is `JSON.stringify` with the keys sorted, which is much faster
 * than the library, and every event passes through here each time that it is read.
 */
export function canonicalJson(value: object): string {
  const check = { plain: true };
  const sorted = withSortedKeys(value, check);
  return check.plain
    ? JSON.stringify(sorted)
    : (canonicalize as unknown as (value: object) => string)(value);
}

function withSortedKeys(value: unknown, check: { plain: boolean }): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) check.plain = false;
  if (typeof value !== 'object' || value === null) return value;
  if ('toJSON' in value) check.plain = false;
  if (Array.isArray(value)) return value.map((item) => withSortedKeys(item, check));

  const sorted: Record<string, unknown> = {};
  for (const key of Object.keys(value).sort()) {
    // An object lists keys such as "10" out of turn, and cannot be given the key "__proto__".
    if (key < 'a') check.plain = false;
    else sorted[key] = withSortedKeys((value as Record<string, unknown>)[key], check);
  }
  return sorted;
}

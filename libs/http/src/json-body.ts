import { invalid } from './problem';

export const MAX_BODY_BYTES = 64 * 1024;
const MAX_DEPTH = 8;
// Validation costs far more than parsing, and far more for an object than for a plain value.
const MAX_ITEMS = 1000;
const MAX_FIELDS = 100;
const MAX_CONTAINERS = 400;

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** The parser's own messages quote the text, which may be a password, so none is passed on. */
export function parseJsonBody(bytes: Buffer): object {
  if (bytes.length === 0) return {};
  let body: unknown;
  try {
    body = JSON.parse(utf8.decode(bytes));
  } catch (error) {
    throw invalid(`The body is not valid ${error instanceof SyntaxError ? 'JSON' : 'UTF-8'}.`);
  }
  if (typeof body !== 'object' || body === null || Array.isArray(body)) {
    throw invalid('The body must be a JSON object.');
  }
  checkStructure(body, 1, { containers: 0 });
  return body;
}

function checkStructure(value: object, depth: number, seen: { containers: number }): void {
  if (++seen.containers > MAX_CONTAINERS)
    throw invalid(`The body has more than ${MAX_CONTAINERS} objects and lists.`);
  if (Object.keys(value).length > (Array.isArray(value) ? MAX_ITEMS : MAX_FIELDS)) {
    throw invalid(`A list may have ${MAX_ITEMS} items, and an object ${MAX_FIELDS} fields.`);
  }
  if (depth > MAX_DEPTH) throw invalid(`The body is nested more than ${MAX_DEPTH} levels deep.`);
  for (const [field, inner] of Object.entries(value) as [string, unknown][]) {
    // The validator would take `constructor` or `__proto__` for a known field.
    if (field in Object.prototype) throw invalid(`${field} is not a known field.`, field);
    if (typeof inner === 'number' && !Number.isFinite(inner))
      throw invalid('The body holds a number that is too large.');
    if (typeof inner === 'object' && inner !== null) checkStructure(inner, depth + 1, seen);
  }
}

import { invalid } from './problem';

export const MAX_BODY_BYTES = 64 * 1024;
const MAX_DEPTH = 8;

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
  checkStructure(body, 1);
  return body;
}

function checkStructure(value: object, depth: number): void {
  if (depth > MAX_DEPTH) throw invalid(`The body is nested more than ${MAX_DEPTH} levels deep.`);
  for (const [field, inner] of Object.entries(value) as [string, unknown][]) {
    // The validator would take `constructor` or `__proto__` for a known field.
    if (field in Object.prototype) throw invalid(`${field} is not a known field.`, field);
    if (typeof inner === 'number' && !Number.isFinite(inner))
      throw invalid('The body holds a number that is too large.');
    if (typeof inner === 'object' && inner !== null) checkStructure(inner, depth + 1);
  }
}

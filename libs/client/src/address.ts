/** Builds a route's path, escaping each value so that it stays one segment. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  // A missing value becomes an empty segment, which `addressOf` refuses, and never "undefined".
  const segments = values.map((value: unknown) =>
    typeof value === 'string' ? encodeURIComponent(value.toWellFormed()) : '',
  );
  return String.raw(parts, ...segments);
}

/** The error never repeats the address, which may hold a password. */
export function baseOf(url: string): string {
  if (!/^https?:\/\/[^/?#@\s]+(\/[^?#\s]*)?$/i.test(url) || !URL.canParse(url)) {
    throw new TypeError('The url must be an http or https address, with no user name or query.');
  }
  return new URL(url).href.replace(/\/+$/, '');
}

export function addressOf(base: string, route: string, query: object = {}): string {
  // URL parsing removes these segments even when escaped, so the call would reach another route.
  if (/\/\.{0,2}(\/|$)/.test(route)) throw new TypeError('A name cannot be empty, "." or "..".');
  // A list becomes a repeated parameter. An empty one stays, because leaving it out would mean all.
  const given = Object.entries(query)
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value]: [string, unknown]) =>
      (Array.isArray(value) && value.length > 0 ? value : [value]).map((each): [string, string] => [
        name,
        String(each),
      ]),
    );
  const search = new URLSearchParams(given).toString();
  return base + route + (search && `?${search}`);
}

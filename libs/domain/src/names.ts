/** Names of accounts, systems and groups: safe in a stream name, an address bar and a log. */
export const NAME_PATTERN = /^[A-Za-z0-9][A-Za-z0-9._@-]{0,63}$/;

export const NAME_RULE =
  'up to 64 ASCII letters, digits and the signs . _ @ -, starting with a letter or digit';

/** Names ignore letter case. Returns undefined for text that is not a valid name. */
export function canonicalName(text: string): string | undefined {
  return NAME_PATTERN.test(text) ? text.toLowerCase() : undefined;
}

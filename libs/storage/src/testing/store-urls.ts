import { randomBytes } from 'node:crypto';

export const REAL_SERVER_URL = process.env.PASSLEDGER_TEST_STORE_URL || undefined;

export function freshPrefix() {
  return `test.${randomBytes(6).toString('hex')}`;
}

/** The URL of an empty installation on a server that others use too. */
export function withPrefix(url: string, prefix = freshPrefix()) {
  return `${url}${url.includes('?') ? '&' : '?'}streamPrefix=${prefix}`;
}

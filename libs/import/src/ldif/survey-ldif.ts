import type { Survey } from '../row';
import type { LineSource } from '../text/lines';
import { type LdifEntry, readEntries } from './entries';
import { ATTRIBUTES, isAccount, ldifRow, valuesOf } from './ldif-row';

const WANTED = new Set(ATTRIBUTES.map((name) => name.toLowerCase()));

/** LDIF begins, after any comments, with a version or a distinguished name. */
export async function isLdif(source: LineSource): Promise<boolean> {
  for await (const lines of source()) {
    const first = lines.find((text) => /^[^#\s]/.test(text));
    if (first) return /^(?:dn:|version: *1 *$)/i.test(first);
  }
  return false;
}

/** Reads the whole file once, to count its accounts and to find its password policies. */
export async function surveyLdif(source: LineSource, now: Date): Promise<Survey> {
  let [rowCount, skippedEntries, longestLockoutMs] = [0, 0, 0];
  for await (const entry of readEntries(source, WANTED)) {
    if (isAccount(entry)) rowCount += 1;
    else skippedEntries += 1;
    longestLockoutMs = Math.max(longestLockoutMs, lockoutMsOf(entry));
  }
  // With no policy in the file, nothing says that a lock ever ends.
  const rules = { lockoutMs: longestLockoutMs || Infinity, now: now.getTime() };
  return {
    rowCount,
    ignoredColumns: [],
    skippedEntries,
    async *rows() {
      for await (const entry of readEntries(source, WANTED)) {
        if (isAccount(entry)) yield ldifRow(entry, rules);
      }
    },
  };
}

/** A policy without a duration locks until an administrator steps in. */
function lockoutMsOf(entry: LdifEntry): number {
  if (!valuesOf(entry, 'objectClass').some((name) => /^pwdPolicy$/i.test(name))) return 0;
  return Number(valuesOf(entry, 'pwdLockoutDuration')[0]) * 1000 || Infinity;
}

import type { LineSource } from '../text/lines';

export interface LdifEntry {
  line: number;
  /** Values by attribute name as written, without options. */
  attributes: Map<string, string[]>;
  problem?: string;
}

const ATTRIBUTE = /^([A-Za-z0-9][\w.;-]*):([:<]?) */;
const BASE64 = /^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

/** A translation, or a value that 389 Directory Server keeps only for replication. */
const NOT_THE_VALUE = /;(?:lang-|deleted)/i;

const BINARY = /^(?:objectGUID|krbPrincipalKey|ipaNTHash|unicodePwd)$/i;

/** Enough of an unwanted value to see whether it is a word such as "disabled". */
const GLIMPSE_LENGTH = 40;
const MAX_VALUE_LENGTH = 64 * 1024;
const MAX_VALUES = 1000;

/** The entries of an RFC 2849 file. Only `wanted` attributes are kept whole: others may be huge. */
export async function* readEntries(
  source: LineSource,
  wanted: (name: string) => boolean,
): AsyncGenerator<LdifEntry> {
  let entry: LdifEntry | undefined;
  for await (const lines of unfold(source)) {
    for (const { line, text } of lines) {
      if (text.startsWith('#')) continue;
      const blank = text.trim() === '';
      if (entry && (blank || /^dn:/i.test(text))) {
        yield entry;
        entry = undefined;
      }
      if (blank || (!entry && /^version:/i.test(text))) continue;
      entry ??= { line, attributes: new Map() };
      const problem = addAttribute(entry.attributes, text, wanted);
      if (problem) entry.problem ??= `Line ${line} ${problem}.`;
    }
  }
  if (entry) yield entry;
}

/** Joins each line that starts with a space to the one before, up to just past the longest value. */
async function* unfold(source: LineSource): AsyncGenerator<{ line: number; text: string }[]> {
  let current = { line: 0, text: '' };
  let line = 0;
  for await (const lines of source()) {
    const finished = [];
    for (const text of lines) {
      line += 1;
      if (!text.startsWith(' ') || current.text === '') {
        finished.push(current);
        current = { line, text };
      } else if (current.text.length <= MAX_VALUE_LENGTH) {
        current.text += text.slice(1);
      }
    }
    yield finished;
  }
  yield [current];
}

/** Says what is wrong with the line, if anything. */
function addAttribute(
  attributes: LdifEntry['attributes'],
  text: string,
  wanted: (name: string) => boolean,
): string | undefined {
  const [prefix, written, kind] = ATTRIBUTE.exec(text) ?? [];
  if (!prefix || !written) return 'is not of the form "attribute: value"';
  if (NOT_THE_VALUE.test(written)) return undefined;
  const name = written.replace(/;.*/, '');
  const values = attributes.get(name) ?? [];
  attributes.set(name, values);
  if (!wanted(name)) {
    if (values.length < MAX_VALUES)
      values.push(text.slice(prefix.length, prefix.length + GLIMPSE_LENGTH).trim());
    return undefined;
  }
  if (text.length > MAX_VALUE_LENGTH) return 'has a value of more than 64 KiB';
  if (kind === '<') return 'takes its value from a URL, which is never opened';
  const value = text.slice(prefix.length).trim();
  const base64 = value.replaceAll(' ', '');
  if (kind === ':' && !BASE64.test(base64)) return 'is not valid base64';
  if (values.length >= MAX_VALUES) return `gives an attribute more than ${MAX_VALUES} values`;
  values.push(kind === ':' ? decoded(name, Buffer.from(base64, 'base64')) : value);
  return undefined;
}

/** Binary values are written as `X'hex'`, as csvde does, so that both formats read alike. */
function decoded(name: string, bytes: Buffer): string {
  return BINARY.test(name) ? `X'${bytes.toString('hex')}'` : bytes.toString().trim();
}

export function valuesOf({ attributes }: LdifEntry, wanted: string): string[] {
  const isWanted = (name: string): boolean =>
    name.length === wanted.length && name.toLowerCase() === wanted.toLowerCase();
  return [...attributes.keys()].filter(isWanted).flatMap((name) => attributes.get(name) ?? []);
}

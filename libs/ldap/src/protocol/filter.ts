import { LIMITS } from '../limits';
import { MalformedError, type Elements } from './ber';
import { LdapError } from './results';

export interface Assertion {
  readonly attribute: string;
  readonly value: Buffer;
}

export interface Substrings {
  readonly type: 'substrings';
  readonly attribute: string;
  readonly initial?: Buffer;
  readonly any: readonly Buffer[];
  readonly final?: Buffer;
}

export interface Extensible {
  readonly type: 'extensible';
  readonly rule?: string;
  readonly attribute?: string;
  readonly value: Buffer;
  /** The parts of the entry's DN count as its attributes. */
  readonly inDn: boolean;
}

export type Filter =
  | { readonly type: 'and' | 'or'; readonly filters: readonly Filter[] }
  | { readonly type: 'not'; readonly filter: Filter }
  | ({ readonly type: 'equal' | 'atLeast' | 'atMost' } & Assertion)
  | { readonly type: 'present'; readonly attribute: string }
  | Substrings
  | Extensible
  | { readonly type: 'unknown' };

/** An approximate match is an equal one, as RFC 4511 allows. */
const COMPARISONS = { 0xa3: 'equal', 0xa5: 'atLeast', 0xa6: 'atMost', 0xa8: 'equal' } as const;

export function readAssertion(parts: Elements): Assertion {
  return { attribute: parts.name(), value: parts.bytes() };
}

/** RFC 4511, section 4.5.1.7. */
export function readFilter(from: Elements): Filter {
  let parts = 0;
  const count = (depth: number): void => {
    if (depth <= LIMITS.filterDepth && ++parts <= LIMITS.filterParts) return;
    throw new LdapError(
      'adminLimitExceeded',
      `A filter may be ${LIMITS.filterDepth} levels deep, and have ${LIMITS.filterParts} parts.`,
    );
  };

  const read = (elements: Elements, depth: number): Filter => {
    count(depth);
    const tag = elements.nextTag;
    switch (tag) {
      case 0xa0:
      case 0xa1: {
        const filters = elements.within(tag).rest((each) => read(each, depth + 1));
        return { type: tag === 0xa0 ? 'and' : 'or', filters };
      }
      case 0xa2:
        return { type: 'not', filter: read(elements.within(tag), depth + 1) };
      case 0xa3:
      case 0xa5:
      case 0xa6:
      case 0xa8:
        return { type: COMPARISONS[tag], ...readAssertion(elements.within(tag)) };
      case 0xa4: {
        const filter = readSubstrings(elements.within(tag));
        filter.any.forEach(() => count(depth));
        return filter;
      }
      case 0x87:
        return { type: 'present', attribute: elements.name(tag) };
      case 0xa9:
        return readExtensible(elements.within(tag));
      default:
        elements.bytes(tag);
        return { type: 'unknown' };
    }
  };
  return read(from, 1);
}

function readSubstrings(parts: Elements): Substrings {
  const attribute = parts.name();
  const pieces = parts.within();
  const initial = pieces.optional(0x80);
  const any: Buffer[] = [];
  for (let piece; (piece = pieces.optional(0x81));) any.push(piece);
  const final = pieces.optional(0x82);
  const isEmpty = !initial && any.length === 0 && !final;
  if (isEmpty || pieces.nextTag !== undefined) {
    throw new MalformedError('The substrings are missing or out of order.');
  }
  return { type: 'substrings', attribute, initial, any, final };
}

function readExtensible(parts: Elements): Extensible {
  return {
    type: 'extensible',
    rule: parts.optional(0x81)?.toString(),
    attribute: parts.optional(0x82)?.toString(),
    value: parts.bytes(0x83),
    inDn: parts.nextTag === 0x84 && parts.boolean(0x84),
  };
}

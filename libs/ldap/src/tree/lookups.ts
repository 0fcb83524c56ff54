import { canonicalName } from '@passledger/domain';
import type { Lookup } from '@passledger/queries';
import { textOf } from '../protocol/ber';
import type { Assertion, Filter } from '../protocol/filter';
import type { DirectoryTree } from './directory-tree';
import { PERSON_CLASSES } from './entries';
import { fold, KINDS } from './rules';
import { attributeType, className } from './schema';

const EVERYONE: readonly Lookup[] = [{}];
const NO_ONE: readonly Lookup[] = [];

/** No person has a longer value. A clue is prepared again for each batch, so it must be short. */
const LONGEST_VALUE = 8192;

/**
 * Look-ups that between them find every person whom the filter can match, so that few searches read
 * everyone. They may find more: the filter has the last word.
 */
export function lookupsFor(filter: Filter, tree: DirectoryTree): readonly Lookup[] {
  switch (filter.type) {
    case 'and':
      return filter.filters
        .map((each) => lookupsFor(each, tree))
        .reduce((best, each) => (breadthOf(each) < breadthOf(best) ? each : best), EVERYONE);
    case 'or': {
      const all = filter.filters.flatMap((each) => lookupsFor(each, tree));
      return breadthOf(all) === Infinity ? EVERYONE : all;
    }
    case 'not':
    case 'extensible':
      return EVERYONE;
    case 'unknown':
      return NO_ONE;
  }
  const name = attributeType(filter.attribute)?.name;
  if (!name || ['member', 'ou', 'o', 'c', 'dc'].includes(name)) return NO_ONE;
  if (filter.type === 'equal') return lookupsOfEqual(filter, tree);
  if (filter.type !== 'substrings') return EVERYONE;
  if (name === 'objectClass') return NO_ONE;
  const prefix = name === 'uid' && filter.initial && fold(filter.initial.toString());
  return prefix ? [{ prefix }] : EVERYONE;
}

function lookupsOfEqual({ attribute, value }: Assertion, tree: DirectoryTree): readonly Lookup[] {
  const text = textOf(value);
  if (text === undefined) return NO_ONE;
  const folded = fold(text);
  const accountName = canonicalName(folded);
  const byAccountName = accountName ? [{ accountName }] : NO_ONE;
  const name = attributeType(attribute)?.name;
  if (folded.length > LONGEST_VALUE) return NO_ONE;
  switch (name) {
    case 'uid':
      return byAccountName;
    case 'mail':
      return [{ clues: [{ by: 'mail', value: folded }] }];
    case 'entryUUID':
      return [{ clues: [{ by: 'entryUuid', value: folded }] }];
    case 'uidNumber':
    case 'gidNumber': {
      const number = KINDS.integer.normal(text);
      return number === undefined ? NO_ONE : [{ clues: [{ by: name, value: number }] }];
    }
    case 'cn':
    case 'sn':
    case 'givenName':
    case 'displayName':
      // The index holds words, and a name may have none.
      if (!/\p{L}/u.test(text)) return EVERYONE;
      return [{ clues: [{ by: 'name', value: folded }] }, ...byAccountName];
    case 'objectClass': {
      const classes = [...PERSON_CLASSES, 'posixAccount'].map(fold);
      return classes.includes(fold(className(text))) ? EVERYONE : NO_ONE;
    }
    case 'memberOf':
    case 'entryDN': {
      const node = tree.find(value);
      if (node?.kind === 'group' && name === 'memberOf') return [{ system: node.name }];
      return node?.kind === 'person' ? [{ accountName: node.name }] : NO_ONE;
    }
    default:
      return EVERYONE;
  }
}

/** Estimates how many people the look-ups find, so that the narrowest can be chosen. */
function breadthOf(lookups: readonly Lookup[]): number {
  return lookups.reduce((sum, { accountName, clues: [clue] = [], prefix, system }) => {
    if (accountName) return sum + 1;
    if (clue)
      return sum + { mail: 2, entryUuid: 2, uidNumber: 2, name: 1e2, gidNumber: 1e4 }[clue.by];
    return sum + (prefix ? 1e3 : system ? 1e4 : Infinity);
  }, 0);
}

/** The people whom a filter names as a `member`. */
export function membersNamedIn(filter: Filter, tree: DirectoryTree): string[] {
  if ('filters' in filter) return filter.filters.flatMap((each) => membersNamedIn(each, tree));
  if (filter.type === 'not') return membersNamedIn(filter.filter, tree);
  const node = 'value' in filter ? tree.find(filter.value) : undefined;
  return node?.kind === 'person' ? [node.name] : [];
}

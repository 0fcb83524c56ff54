import { textOf } from '../protocol/ber';
import { parseDn } from '../protocol/dn';
import type { Extensible, Filter, Substrings } from '../protocol/filter';
import type { DirectoryTree } from './directory-tree';
import type { Entry } from './entries';
import { fold, kindOfRule, KINDS, squeeze, type Kind } from './rules';
import { ATTRIBUTE_TYPES, attributeType, className, type AttributeType } from './schema';

/** Undefined is LDAP's third truth value. Its negation is undefined too. */
export type Test = (entry: Entry) => boolean | undefined;

type Normal = ReturnType<Kind['normal']>;

const UNDECIDED: Test = () => undefined;

/** Turns filters into tests, by the three-valued logic of RFC 4511. */
export class Matcher {
  /** Caches the current entry's normalised values, so that a wide filter prepares each once. */
  private readonly prepared = new Map<string, Normal[]>();
  private currentEntry: Entry | undefined;

  constructor(private readonly tree: DirectoryTree) {}

  compile(filter: Filter): Test {
    switch (filter.type) {
      case 'and':
      case 'or':
        return junction(
          filter.filters.map((each) => this.compile(each)),
          filter.type === 'or',
        );
      case 'not': {
        const test = this.compile(filter.filter);
        return (entry) => {
          const outcome = test(entry);
          return outcome === undefined ? undefined : !outcome;
        };
      }
      case 'unknown':
        return UNDECIDED;
      case 'extensible':
        return this.extensible(filter);
    }
    const type = attributeType(filter.attribute);
    if (!type) return UNDECIDED;
    if (filter.type === 'present') return ({ values }) => Boolean(values[type.name]?.length);
    if (filter.type === 'substrings') return this.substrings(type, filter);

    const wanted = this.normal(type, type.kind, textOf(filter.value));
    if (wanted === undefined) return UNDECIDED;
    if (filter.type === 'equal') return this.some(type, (held) => held === wanted);
    if (!type.kind.ordering) return UNDECIDED;
    return this.some(type, (held) => (filter.type === 'atLeast' ? held >= wanted : held <= wanted));
  }

  private substrings(type: AttributeType, { initial, any, final }: Substrings): Test {
    const pieces = [initial, ...any, final].map((piece) => (piece ? textOf(piece) : ''));
    if (!type.kind.substrings || !pieces.every((piece) => piece !== undefined)) return UNDECIDED;
    const middle = pieces.map((piece) => squeeze(piece).toLowerCase());
    const [start, end] = [middle.shift()?.trimStart() ?? '', middle.pop()?.trimEnd() ?? ''];
    return this.some(type, (held) => {
      const text = String(held);
      let at = start.length;
      for (const piece of middle) {
        const found = text.indexOf(piece, at);
        if (found < 0) return false;
        at = found + piece.length;
      }
      return text.startsWith(start) && text.endsWith(end) && at <= text.length - end.length;
    });
  }

  private extensible({ rule, attribute, value, inDn }: Extensible): Test {
    const named = attribute === undefined ? undefined : attributeType(attribute);
    const kind = rule === undefined ? named?.kind : kindOfRule(rule);
    if (!kind || (attribute !== undefined && !named)) return UNDECIDED;
    const types = named ? [named] : ATTRIBUTE_TYPES.filter((it) => it.kind.syntax === kind.syntax);
    // The value may be long, so it is prepared once for all the attributes that read it alike.
    const text = textOf(value);
    const wantedBy = new Map<string, Normal>();
    const tests = types.map((type): Test => {
      const reading = type.name === 'objectClass' || type.name === 'member' ? type.name : 'other';
      if (!wantedBy.has(reading)) wantedBy.set(reading, this.normal(type, kind, text));
      const wanted = wantedBy.get(reading);
      if (wanted === undefined) return UNDECIDED;
      const inValues = this.some(type, (held) => held === wanted, kind);
      return (entry) =>
        inValues(entry) || (inDn && this.partsOfDn(entry, type, kind).includes(wanted));
    });
    return junction(tests, true);
  }

  private some(
    type: AttributeType,
    holds: (held: NonNullable<Normal>) => boolean,
    kind = type.kind,
  ): Test {
    const key = `${type.name} ${kind.equality[1]}`;
    return (entry) =>
      this.once(entry, key, () =>
        (entry.values[type.name] ?? []).map((value) => this.normal(type, kind, value)),
      ).some((held) => held !== undefined && holds(held));
  }

  private partsOfDn(entry: Entry, type: AttributeType, kind: Kind): Normal[] {
    return this.once(entry, `dn ${type.name} ${kind.equality[1]}`, () =>
      (parseDn(entry.dn) ?? [])
        .flat()
        .filter((pair) => attributeType(pair.type) === type)
        .map(({ value }) => kind.normal(value)),
    );
  }

  private once(entry: Entry, key: string, prepare: () => Normal[]): Normal[] {
    if (entry !== this.currentEntry) this.prepared.clear();
    this.currentEntry = entry;
    const values = this.prepared.get(key) ?? prepare();
    this.prepared.set(key, values);
    return values;
  }

  private normal({ name }: AttributeType, kind: Kind, text: string | undefined): Normal {
    if (text === undefined) return undefined;
    if (name === 'objectClass') return kind.normal(className(text));
    const node = kind === KINDS.dn ? this.tree.of(parseDn(text)) : undefined;
    if (!node) return kind.normal(text);
    // A system may name a member by the DN in its own subtree, so that part is dropped.
    const isMember = name === 'member' && node.kind === 'person';
    return fold(this.tree.dnOf(isMember ? { ...node, system: undefined } : node));
  }
}

/** One `decisive` outcome settles it: true for "or", false for "and". */
function junction(tests: readonly Test[], decisive: boolean): Test {
  return (entry) => {
    let outcome: boolean | undefined = !decisive;
    for (const test of tests) {
      const each = test(entry);
      if (each === decisive) return decisive;
      if (each === undefined) outcome = undefined;
    }
    return outcome;
  };
}

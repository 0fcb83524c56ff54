import { setImmediate } from 'node:timers/promises';
import type { BusCaller } from '@passledger/bus';
import {
  GetOwnEntry,
  ListAccessGroupMembers,
  ListAccessGroups,
  SearchPeople,
  type DirectoryPerson,
  type PeopleFound,
  type PeopleSearch,
} from '@passledger/queries';
import { LIMITS } from '../limits';
import type { Filter } from '../protocol/filter';
import type { Scope } from '../protocol/requests';
import { LdapError } from '../protocol/results';
import type { DirectoryTree, TreeNode } from './directory-tree';
import { branchEntry, groupEntry, personEntry, type Entry } from './entries';
import { lookupsFor, membersNamedIn } from './lookups';
import { Matcher, type Test } from './matching';

/** A search's position is the index of the part that it is in, and the last name returned there. */
export type Position = readonly [part: number, name: string];

export interface SearchOptions {
  readonly filter: Filter;
  /** A group's members are read only if they are to be sent. */
  readonly withMembers: boolean;
  /** Throws if the request has been abandoned, or is out of time. */
  readonly checkCancelled?: () => void;
}

type Named = readonly [name: string, entry: Entry];
type Part = (after: string) => AsyncIterable<Named> | Iterable<Named>;

const ANYTHING: Filter = { type: 'and', filters: [] };

function isLeaf({ kind }: TreeNode): boolean {
  return kind === 'person' || kind === 'group';
}

/** Searches the part of the tree that the caller may see, holding few entries at a time. */
export class TreeSearch {
  private readonly test: Test;
  /** Set for a person, who sees their own entry and no other. */
  private readonly self: string | undefined;

  constructor(
    private readonly tree: DirectoryTree,
    private readonly caller: BusCaller,
    private readonly wanted: SearchOptions,
  ) {
    const { actor } = caller.context;
    this.self = actor.kind === 'person' ? actor.name : undefined;
    if (!this.self && !caller.may(SearchPeople)) {
      const message = 'Bind as a client with the role directory, or as the person to be read.';
      throw new LdapError('insufficientAccessRights', message);
    }
    this.test = new Matcher(tree).compile(wanted.filter);
  }

  /** The entries that match, in an order that is the same each time. */
  async *from(
    base: TreeNode | undefined,
    scope: Scope,
    [first, name]: Position = [0, ''],
  ): AsyncIterable<{ entry: Entry; position: Position }> {
    if (!base || base.kind === 'client') throw this.missing();
    // A leaf has no children, but a search below a missing one must still fail.
    if (isLeaf(base) && (scope === 'one' || scope === 'below')) await this.entryAt(base);
    const parts = [
      ...(scope === 'base' || scope === 'subtree' ? [this.itself(base)] : []),
      ...(scope === 'base' ? [] : this.below(base, scope !== 'one')),
    ];
    for (const [index, part] of parts.entries()) {
      if (index < first) continue;
      for await (const [last, entry] of part(index === first ? name : '')) {
        yield { entry, position: [index, last] };
      }
    }
  }

  /** Reads one entry without filtering. A group lists only the members that the filter names. */
  async entryAt(node: TreeNode | undefined): Promise<Entry> {
    if (!node) throw this.missing();
    if (node.kind === 'person') {
      const isSeen = this.self === undefined || this.self === node.name;
      const people = isSeen ? this.people(node.system, '', node.name) : [];
      for await (const [, entry] of people) return entry;
      throw this.missing({ kind: 'people', system: node.system });
    }
    if (node.kind === 'group' && !this.self) {
      const [group] = await this.accessGroups(this.wanted.filter, node.name);
      if (group) return groupEntry(this.tree, group.name, group.members);
    }
    if (this.self || node.kind === 'group' || node.kind === 'client') throw this.missing();
    return branchEntry(this.tree, node);
  }

  private itself(node: TreeNode): Part {
    return isLeaf(node) ? (after) => this.leaf(node, after) : this.branch(node);
  }

  private async *leaf(node: TreeNode, after: string): AsyncIterable<Named> {
    const entry = await this.entryAt(node);
    if (after || !this.test(entry)) return;
    yield [node.kind, node.kind === 'group' ? await this.wholeGroup(node.name, entry) : entry];
  }

  private below(node: TreeNode, deep: boolean): Part[] {
    const each = (...children: TreeNode[]): Part[] =>
      children.flatMap((child) => [this.branch(child), ...(deep ? this.below(child, deep) : [])]);
    switch (node.kind) {
      case 'root':
        return each({ kind: 'base' });
      case 'base':
        return each({ kind: 'people' }, { kind: 'groups' }, { kind: 'systems' });
      case 'system':
        return each({ kind: 'people', system: node.name });
      case 'people':
        return [(after) => this.people(node.system, after)];
      case 'groups':
        return this.self ? [] : [(after) => this.groups(after)];
      // The search does not descend into each system, or it would find a person twice.
      case 'systems':
        return this.self ? [] : [(after) => this.systems(after)];
      default:
        return [];
    }
  }

  private branch(node: TreeNode): Part {
    return (after) => {
      if (after || this.self || node.kind === 'root') return [];
      const entry = branchEntry(this.tree, node);
      return this.test(entry) ? [[node.kind, entry]] : [];
    };
  }

  /** Yields the people who match. Given `only`, it yields that person whatever the filter says. */
  private async *people(
    system: string | undefined,
    after: string,
    only?: string,
  ): AsyncIterable<Named> {
    const entryOf = (person: DirectoryPerson): Entry => personEntry(this.tree, person, system);
    const matches = (person: DirectoryPerson): boolean =>
      only !== undefined || this.test(entryOf(person)) === true;
    if (this.self) {
      const own = await this.caller.send(GetOwnEntry, { accountName: this.self, system });
      if (own && own.accountName > after && matches(own)) yield [own.accountName, entryOf(own)];
      return;
    }
    const anyOf = only ? [{ accountName: only }] : lookupsFor(this.wanted.filter, this.tree);
    let rest: PeopleSearch | null = anyOf.length > 0 ? { anyOf, after } : null;
    while (rest) {
      this.wanted.checkCancelled?.();
      const found: PeopleFound = await this.caller.send(SearchPeople, { ...rest, system, matches });
      for (const person of found.items) yield [person.accountName, entryOf(person)];
      if ((rest = found.rest)) await setImmediate();
    }
  }

  private async *groups(after: string): AsyncIterable<Named> {
    for (const { name, members } of await this.accessGroups(this.wanted.filter)) {
      const entry = groupEntry(this.tree, name, members);
      if (name > after && this.test(entry)) yield [name, await this.wholeGroup(name, entry)];
    }
  }

  private async *systems(after: string): AsyncIterable<Named> {
    for (const { name } of await this.accessGroups(ANYTHING)) {
      const entry = branchEntry(this.tree, { kind: 'system', name });
      if (name > after && this.test(entry)) yield [name, entry];
    }
  }

  private accessGroups(
    filter: Filter,
    only?: string,
  ): Promise<{ name: string; members: string[] }[]> {
    return this.caller.send(ListAccessGroups, { only, among: membersNamedIn(filter, this.tree) });
  }

  private async wholeGroup(name: string, sketch: Entry): Promise<Entry> {
    if (!this.wanted.withMembers) return sketch;
    this.wanted.checkCancelled?.();
    const limit = LIMITS.groupMembers;
    const members = await this.caller.send(ListAccessGroupMembers, {
      system: name,
      limit: limit + 1,
    });
    if (members.length <= limit) return groupEntry(this.tree, name, members);
    const message = `The group ${name} has over ${limit} members. Search the people by memberOf.`;
    throw new LdapError('adminLimitExceeded', message);
  }

  private missing(nearest?: TreeNode): LdapError {
    const matchedDn = nearest && this.tree.dnOf(nearest);
    return new LdapError('noSuchObject', 'There is no such entry.', matchedDn);
  }
}

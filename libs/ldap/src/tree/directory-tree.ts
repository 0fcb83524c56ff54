import { canonicalName } from '@passledger/domain';
import { textOf } from '../protocol/ber';
import { formatDn, parseDn, type Dn, type Pair } from '../protocol/dn';
import { LdapError } from '../protocol/results';
import { fold } from './rules';
import { attributeType, type ClassName } from './schema';

export interface PersonNode {
  readonly kind: 'person';
  readonly name: string;
  /** Set when the DN is in a system's own subtree. */
  readonly system?: string;
}

/** What a DN names, whether or not it exists. */
export type TreeNode =
  | { readonly kind: 'root' | 'schema' | 'base' | 'groups' | 'systems' }
  | { readonly kind: 'group' | 'system' | 'client'; readonly name: string }
  | { readonly kind: 'people'; readonly system?: string }
  | PersonNode;

export const SCHEMA_DN = 'cn=Subschema';

/** Maps each attribute that may name the base entry to the object class that it then has. */
export const BASE_CLASSES = new Map<string | undefined, ClassName>([
  ['dc', 'domain'],
  ['o', 'organization'],
  ['ou', 'organizationalUnit'],
  ['c', 'country'],
]);

export function isBaseDn(text: string): boolean {
  const dn = parseDn(text) ?? [];
  return (
    BASE_CLASSES.has(attributeType(dn[0]?.[0]?.type ?? '')?.name) &&
    dn.every((level) => level.length === 1 && level[0]?.value.trim())
  );
}

function typeOf({ type }: Pair): string {
  return attributeType(type)?.name ?? type.toLowerCase();
}

function keyOf(dn: Dn): string {
  return JSON.stringify(dn.map((level) => level.map((pair) => [typeOf(pair), fold(pair.value)])));
}

/** Converts between DNs and the nodes of the directory tree. */
export class DirectoryTree {
  readonly base: string;
  private readonly depth: number;
  private readonly baseKey: string;

  constructor(baseDn: string) {
    const dn = parseDn(baseDn) ?? [];
    [this.base, this.depth, this.baseKey] = [formatDn(dn), dn.length, keyOf(dn)];
  }

  /** Reads a request's DN, and throws if it is malformed. A DN outside the tree gives undefined. */
  read(bytes: Buffer): TreeNode | undefined {
    const dn = parseDn(textOf(bytes));
    if (!dn) throw new LdapError('invalidDNSyntax', 'That is not a DN.');
    return this.of(dn);
  }

  /** Like `read`, but returns undefined for a malformed DN too. */
  find(bytes: Buffer): TreeNode | undefined {
    return this.of(parseDn(textOf(bytes)));
  }

  of(dn: Dn | undefined): TreeNode | undefined {
    if (!dn) return undefined;
    if (dn.length === 0) return { kind: 'root' };
    if (dn.length === 1 && fold(formatDn(dn)) === fold(SCHEMA_DN)) return { kind: 'schema' };
    if (keyOf(dn.slice(-this.depth)) !== this.baseKey) return undefined;

    let node: Step | undefined = { kind: 'base' };
    for (const [pair, ...others] of dn.slice(0, -this.depth).reverse()) {
      const name = canonicalName(pair?.value.trim() ?? '');
      if (!node || !pair || !name || others.length > 0) return undefined;
      node = below(node, typeOf(pair), name);
    }
    return node?.kind === 'clients' ? undefined : node;
  }

  /** Nothing is escaped here, because names cannot hold any character that is special in a DN. */
  dnOf(node: TreeNode): string {
    switch (node.kind) {
      case 'root':
        return '';
      case 'schema':
        return SCHEMA_DN;
      case 'base':
        return this.base;
      case 'groups':
      case 'systems':
        return `ou=${node.kind},${this.base}`;
      case 'group':
        return `cn=${node.name},ou=groups,${this.base}`;
      case 'client':
        return `cn=${node.name},ou=clients,${this.base}`;
      case 'system':
        return `ou=${node.name},ou=systems,${this.base}`;
      case 'people':
        return `ou=people,${node.system ? this.dnOf({ kind: 'system', name: node.system }) : this.base}`;
      case 'person':
        return `uid=${node.name},${this.dnOf({ kind: 'people', system: node.system })}`;
    }
  }
}

/** `ou=clients` is not an entry. It only occurs in the DNs that clients bind with. */
type Step = TreeNode | { readonly kind: 'clients' };

const BRANCHES = ['people', 'groups', 'systems', 'clients'] as const;

function below(parent: Step, type: string, name: string): Step | undefined {
  switch (parent.kind) {
    case 'base': {
      const kind = BRANCHES.find((each) => each === name);
      return type === 'ou' && kind ? { kind } : undefined;
    }
    case 'people':
      return type === 'uid' ? { ...parent, kind: 'person', name } : undefined;
    case 'groups':
      return type === 'cn' ? { kind: 'group', name } : undefined;
    case 'clients':
      return type === 'cn' ? { kind: 'client', name } : undefined;
    case 'systems':
      return type === 'ou' ? { kind: 'system', name } : undefined;
    case 'system':
      return type === 'ou' && name === 'people'
        ? { kind: 'people', system: parent.name }
        : undefined;
    default:
      return undefined;
  }
}

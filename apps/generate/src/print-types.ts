import type { OpenAPIObject, SchemaObject } from '@nestjs/swagger';
import { Contract, isEmpty, nameOf, type Schema } from './contract';
import { REPEATED, SENT_BACK, VARIANTS } from './published-names';

/** The path is relative to the root of the repository. */
export const TYPES_FILE = 'libs/client/src/types.ts';

const PREAMBLE = `// Generated from the OpenAPI document by \`npm run openapi:types\`. Do not edit.

/** An RFC 3339 time in UTC. A request may give any offset, or a date alone. */
export type Instant = string;

export interface Page<Item> {
  items: Item[];
  next: string | null;
}`;

/** The client throws where an answer lacks such a secret, so its caller always has it. */
const SHOWN_ONCE = 'Left out when an Idempotency-Key is repeated.';

interface Position {
  /** Such as `Account.password.state`. */
  readonly path: string;
  /** A list that is sent is read-only, so that a caller may give a constant. */
  readonly isSent: boolean;
}

/** The source of the client's types, in order of name so that two changes seldom collide. */
export function printTypes(document: OpenAPIObject): string {
  const { schemas, methods } = new Contract(document);
  const printer = new Printer();
  const types: [string, string][] = [];
  for (const [name, path] of Object.entries(REPEATED)) {
    types.push([name, printer.define(name, schemaAt(path, schemas))]);
  }
  for (const [name, schema] of schemas) {
    if (name in REPEATED) throw new Error(`Two types would be named ${name}.`);
    if (!isEmpty(schema)) types.push([name, printer.type(schema, { path: name, isSent: false })]);
  }
  const operations = block([...methods].map(([id, type]) => `${id}: ${type};`).sort());
  const declarations = [
    PREAMBLE,
    ...types.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, type]) => declare(name, type)),
    `/** What the client must offer, before its options. */\n${declare('Operations', operations)}`,
  ];
  return `${declarations.join('\n\n')}\n`;
}

class Printer {
  private readonly namesByType = new Map<string, string>();

  /** Names a type, so that any identical type is printed as this name from now on. */
  define(name: string, schema: Schema): string {
    const type = this.type(schema, { path: name, isSent: false });
    this.namesByType.set(type, name);
    return type;
  }

  type(schema: Schema, { path, isSent }: Position): string {
    if ('$ref' in schema) return nameOf(schema);
    // Only requests refuse unknown fields.
    isSent ||= schema.additionalProperties === false || SENT_BACK.includes(path);
    const type = this.spelt(schema, { path, isSent });
    return (this.namesByType.get(type) ?? type) + (schema.nullable ? ' | null' : '');
  }

  private spelt(schema: SchemaObject, position: Position): string {
    const { type, format, items, allOf, oneOf = schema.anyOf } = schema;
    if (allOf) return allOf.map((each) => grouped(this.type(each, position))).join(' & ');
    if (oneOf) return oneOf.map((each) => this.type(each, position)).join(' | ');
    if (schema.enum)
      return schema.enum
        .filter((each) => each !== null)
        .map(literal)
        .join(' | ');
    if (items)
      return `${position.isSent ? 'readonly ' : ''}${grouped(this.type(items, position))}[]`;
    if (type === 'object') return this.variants(schema, position) ?? this.object(schema, position);
    if (type === 'string') return format === 'date-time' ? 'Instant' : 'string';
    if (type === 'integer' || type === 'number') return 'number';
    if (type === 'boolean') return type;
    throw new Error(`${position.path} has a schema with no known type: ${JSON.stringify(schema)}`);
  }

  private object(schema: SchemaObject, position: Position): string {
    const { properties = {}, required = [], additionalProperties: rest } = schema;
    const fields = Object.entries(properties).flatMap(([name, field]) => {
      const { description } = field as SchemaObject;
      const isShownOnce = description === SHOWN_ONCE;
      const note = isShownOnce ? 'Shown once.' : description?.replaceAll('*/', '*\\/');
      const key = /^[a-z_]\w*$/i.test(name) ? name : literal(name);
      const mark = required.includes(name) || isShownOnce ? '' : '?';
      const type = this.type(field, { ...position, path: `${position.path}.${name}` });
      return [...(note ? [`/** ${note} */`] : []), `${key}${mark}: ${type};`];
    });
    if (fields.length > 0) return block(fields);
    return `Record<string, ${typeof rest === 'object' ? this.type(rest, position) : 'unknown'}>`;
  }

  private variants({ properties = {} }: SchemaObject, position: Position): string | undefined {
    const fieldFor = VARIANTS[position.path];
    if (!fieldFor) return undefined;
    const variants = ((properties.type as SchemaObject).enum as string[]).map((type) => {
      const own = fieldFor[type];
      if (!own) throw new Error(`VARIANTS has no field for the ${position.path} of type ${type}.`);
      const fields = Object.entries({ ...properties, type: { enum: [type] } }).filter(
        ([name]) => name === own || !Object.values(fieldFor).includes(name),
      );
      return this.object(
        { properties: Object.fromEntries(fields), required: ['type', own] },
        position,
      );
    });
    return variants.join(' | ');
  }
}

/** Finds the schema at `Type.field`. For a list, it returns the schema of the items. */
function schemaAt(path: string, schemas: Map<string, Schema>): Schema {
  const [name = '', field] = path.split('.');
  const whole = schemas.get(name) as SchemaObject | undefined;
  const schema = field ? (whole?.properties?.[field] as SchemaObject | undefined) : whole;
  if (!schema) throw new Error(`The document has no ${path}.`);
  return schema.items ?? schema;
}

function declare(name: string, type: string): string {
  // Nested braces are indented, so one object alone has a single closing brace at the margin.
  const isOneObject = type.startsWith('{') && type.indexOf('\n}') === type.length - 2;
  return isOneObject ? `export interface ${name} ${type}` : `export type ${name} = ${type};`;
}

export function block(lines: readonly string[]): string {
  return `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;
}

/** Adds brackets where a following `[]` or `&` would otherwise bind to only part of the type. */
export function grouped(type: string): string {
  return /^readonly |^\S.* [|&] /m.test(type) ? `(${type})` : type;
}

export function literal(value: unknown): string {
  const json = JSON.stringify(value);
  return json.includes("'") ? json : json.replace(/^"|"$/g, "'");
}
